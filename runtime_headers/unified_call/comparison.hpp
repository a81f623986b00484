// How the probe has Clang rank the candidates of separate lookups. The output never needs this.
#ifndef DECLCALL_LOWERED_COMPARISON
#define DECLCALL_LOWERED_COMPARISON
#include "../clang/probe.hpp"

//: declcall_probe_comparison declcall_probe_side declcall_probe_nth
// Two signatures in one overload set. Of two that match equally well, the preferred one wins.
template <int Side, bool IsPreferred, class Signature> struct declcall_probe_side;
template <int Side, class... P> struct declcall_probe_side<Side, true, void(P...)> {
    static char (&pick(P...))[Side];
};
template <int Side, class... P> struct declcall_probe_side<Side, true, void(P..., ...)> {
    static char (&pick(P..., ...))[Side];
};
template <int Side, class... P> struct declcall_probe_side<Side, false, void(P...)> {
    template <class = void> static char (&pick(P...))[Side];
};
template <int Side, class... P> struct declcall_probe_side<Side, false, void(P..., ...)> {
    template <class = void> static char (&pick(P..., ...))[Side];
};
template <class... Sides> struct declcall_probe_comparison : Sides... {
    using Sides::pick...;
};
template <int Index, class... Comparisons>
__type_pack_element<Index, Comparisons...> declcall_probe_nth(declcall_probe_list<Comparisons...>*);

#endif
