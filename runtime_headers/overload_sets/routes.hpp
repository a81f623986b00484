// A call through an overload set, where the call operator of the set would be noticed.
#ifndef DECLCALL_LOWERED_ROUTES
#define DECLCALL_LOWERED_ROUTES
#include "../engine/core.hpp"
namespace declcall_lowered {

//: routed as_it_is through_adapter
// What to call in place of `callee`: a pointer to its function, itself, or an adapter around it.
struct as_it_is {};
template <template <class...> class Adapter, class... P> struct through_adapter {};
template <class Pointer, class Callee>
[[gnu::always_inline]] constexpr Pointer routed(Pointer pointer, Callee&&) noexcept { return pointer; }
template <class Callee> [[gnu::always_inline]] constexpr Callee&& routed(as_it_is, Callee&& callee) noexcept {
    return static_cast<Callee&&>(callee);
}
template <template <class...> class Adapter, class... P, class Callee>
constexpr Adapter<Callee&&, P...> routed(through_adapter<Adapter, P...>, Callee&& callee) noexcept {
    return {static_cast<Callee&&>(callee)};
}

}  // namespace
#endif
