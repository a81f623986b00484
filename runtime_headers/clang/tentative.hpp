// How a probe tries calls that may be ill-formed. Only libclang reads this.
// A tentative call is the body of a generic lambda, where an error is reported in full, with its candidates,
// and makes nothing around it fail. The two warnings enclose the errors of one such call.
#ifndef DECLCALL_LOWERED_TENTATIVE
#define DECLCALL_LOWERED_TENTATIVE
#include "probe.hpp"

//: declcall_probe_tried
[[deprecated]] void declcall_probe_begin(void*);
[[deprecated]] void declcall_probe_end(void*);

template <int Site, class Closure, class... Lists> auto declcall_probe_try() {
    declcall_probe_begin(static_cast<Closure*>(nullptr));
    if constexpr (requires { Closure{}(static_cast<Lists*>(nullptr)...); })
        Closure{}(static_cast<Lists*>(nullptr)...);
}

template <int Site, class Closure, class Key, class... Operands>
auto declcall_probe_enclose(declcall_probe_list<Operands...>*) {
    declcall_probe_try<Site, Closure, Key, Operands...>();
    declcall_probe_end(static_cast<Closure*>(nullptr));
}

// `Operands` has a list of types for each operand, since one may be a pack.
template <int Site, class Operands, class Key, class Place, class Closures>
auto declcall_probe_tried() {
    []<class Void, class... Each>(declcall_probe_list<Void, Each...>*) {
        (..., ::declcall_probe_enclose<Site, Each, Key>(static_cast<Operands*>(nullptr)));
    }(static_cast<Closures*>(nullptr));
}

//: declcall_probe_named
// The closure's result type holds a name, still unresolved.
template <int Site, class Closure, class Place> auto declcall_probe_named() {}

//: DECLCALL_MARK
// Each call of a function that has this is reported with the label.
#define DECLCALL_MARK(LABEL) __attribute__((diagnose_if(true, "declcall_probe_" #LABEL, "warning")))

//: declcall_probe_box declcall_probe_label
// Has clang print a pointer.
template <class Pointer> struct declcall_probe_box { Pointer pointer; };
template <auto Box> struct declcall_probe_label;

#endif
