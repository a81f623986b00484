// Small parts that lowered sites share. No runtime header includes anything, so that all can
// stand ahead of the user's first line.
#ifndef DECLCALL_LOWERED_CORE
#define DECLCALL_LOWERED_CORE
namespace declcall_lowered {

//: id
// A hash of the content that a generated entity stands for.
using id = unsigned long long;

//: identity
template <class T> using identity = T;

//: type_argument
template <class T> struct type_argument {
    using type = T;
};

//: if_forwardable
// `T`, provided that nobody can tell if a wrapper passes these parameters on.
template <bool IsForwardable, class T> struct forwardable {};
template <class T> struct forwardable<true, T> { using type = T; };
template <class T, class... Parameters> using if_forwardable =
    typename forwardable<(__is_trivially_constructible(Parameters, Parameters&&) && ...), T>::type;

//: result
// Makes a prvalue of a variable, or of the address of a template's specialization.
template <class Pointer> [[gnu::always_inline]] constexpr Pointer result(Pointer pointer) noexcept {
    return pointer;
}

//: as_lvalue as_copied
// For unevaluated operands: a variable, and a lambda's copy of it.
template <class T> T& as_lvalue(T&) noexcept;
template <class T> const T& as_copied(T&) noexcept;

//: number
// Where clang prints an enumeration's value as a plain number.
template <auto Value> struct number {
    template <class T> constexpr operator T() const noexcept { return static_cast<T>(Value); }
};

//: type_only
// A site that is never evaluated has a type and no value.
template <class Pointer> Pointer type_only() noexcept;

}  // namespace
#endif
