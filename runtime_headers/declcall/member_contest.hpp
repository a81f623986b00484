// A member meets its rival in a class that derives from the classes of both.
#ifndef DECLCALL_LOWERED_MEMBER_CONTEST
#define DECLCALL_LOWERED_MEMBER_CONTEST
#include "contest.hpp"
namespace declcall_lowered {

//: object
// Takes the type of an object expression apart. `as<U>` gives `U` its qualifiers and category.
template <class T> struct object { using type = T; template <class U> using as = U&&; };
template <class T> struct object<const T> : object<T> { template <class U> using as = const U&&; };
template <class T> struct object<volatile T> : object<T> { template <class U> using as = volatile U&&; };
template <class T> struct object<const volatile T> : object<T> { template <class U> using as = const volatile U&&; };
template <class T> struct object<T&&> : object<T> {};
template <class T> struct object<T&> : object<T> { template <class U> using as = typename object<T>::template as<U>&; };

//: pointee
// The same for the object that `->` reaches.
template <class Handle, class = void> struct pointee : object<decltype(*operand<Handle>())> {};
template <class Handle> struct pointee<Handle, decltype(void(operand<Handle>().operator->()))>
    : pointee<decltype(operand<Handle>().operator->())> {};

//: convert_to
template <class Pointer> void convert_to(Pointer) noexcept;

}  // namespace
#endif
