// A replacement function becomes two. The holder function has its parameters and is never called:
// its result type holds the target. A forwarder keeps the name, for the calls that are not rewritten.
#ifndef DECLCALL_LOWERED_REPLACEMENT
#define DECLCALL_LOWERED_REPLACEMENT
#include "../engine/lookup.hpp"
#include "../calls/calls.hpp"
namespace declcall_lowered {

//: target null_target
// `Box` is a local class of the holder function. Not every pointer can be a template argument itself.
template <class Pointer, class Box, class Label> struct target {
    using self = target;
    using pointer = Pointer;
    static constexpr Pointer value = Box::get();
};
template <class Pointer> struct null_target {
    using self = null_target;
    using pointer = Pointer;
};

//: parts_of result_of
template <class Result, class... P> struct signature {
    using result = Result;
    using parameters = void(P...);
};

// Of a pointer to a function or to a member function.
template <class Pointer> struct parts_of;
template <> struct parts_of<decltype(nullptr)> {
    using result = void;
    static constexpr bool is_member = false;
};
template <class F> struct parts_of<F*> : parts_of<F> {
    static constexpr bool is_member = false;
};
template <class F, class Class> struct parts_of<F Class::*> : parts_of<F> {
    static constexpr bool is_member = true;
};
template <class T> struct parts_of {};
#define DECLCALL_PARTS(QUALIFIERS) \
    template <class R, bool N, class... P> struct parts_of<R(P...) QUALIFIERS noexcept(N)> : signature<R, P...> {}; \
    template <class R, bool N, class... P> struct parts_of<R(P..., ...) QUALIFIERS noexcept(N)> : signature<R, P...> {};
#define DECLCALL_REFERENCES(CV) DECLCALL_PARTS(CV) DECLCALL_PARTS(CV &) DECLCALL_PARTS(CV &&)
DECLCALL_REFERENCES() DECLCALL_REFERENCES(const) DECLCALL_REFERENCES(volatile) DECLCALL_REFERENCES(const volatile)
#undef DECLCALL_REFERENCES
#undef DECLCALL_PARTS
template <class Pointer> using result_of = typename parts_of<Pointer>::result;

//: as_target
template <class T> concept is_target = requires { typename result_of<T>; };
template <is_target T> constexpr T as_target(T pointer) noexcept { return pointer; }
template <class T> requires(__is_class(T) && is_target<decltype(+as<T>())>)
constexpr auto as_target(T closure) noexcept { return +closure; }

//: is_null
template <auto Value> inline constexpr bool is_null =
    __is_same(value_argument<Value>, value_argument<static_cast<decltype(Value)>(nullptr)>);
//: has_value
template <class Target> concept has_value = requires { Target::value; };

//: holder with_defaults
template <class Target, class... Defaults> struct with_defaults : Target {};
template <class Box, class Label = void, class... Defaults> constexpr auto holder(Defaults...) noexcept {
    using pointer = decltype(Box::get());
    // Under a sanitizer, GCC cannot always tell that an address is not null.
    if constexpr (requires { requires __is_same(value_argument<!Box::get()>, value_argument<true>); })
        return null_target<pointer>{};
    else if constexpr (sizeof...(Defaults) == 0) return target<pointer, Box, Label>{};
    else return with_defaults<target<pointer, Box, Label>, Defaults...>{};
}

//: call_target takes
// Calls the target. A pointer to member takes the first argument as its object.
template <class Target, class... A> requires(!parts_of<typename Target::pointer>::is_member)
constexpr auto call_target(A&&... a) DECLCALL_RETURNS(Target::value(static_cast<A&&>(a)...))
template <class Target, class Object, class... A> requires(parts_of<typename Target::pointer>::is_member)
constexpr auto call_target(Object&& object, A&&... a)
    DECLCALL_RETURNS((static_cast<Object&&>(object).*Target::value)(static_cast<A&&>(a)...))
template <class Target, class... A> concept takes = requires { ::declcall_lowered::call_target<Target>(as<A>()...); };

//: forward_call
// A call that is compiled, and not only declared, fails with this message.
__attribute__((error("this call reaches a replacement function through its forwarder, and the target "
                     "is null or cannot take the forwarded arguments"))) void cannot_forward();
template <class Target, class... A> constexpr auto forward_call(A&&... a) noexcept(
    requires { { ::declcall_lowered::call_target<Target>(as<A&&>()...) } noexcept; }) -> result_of<typename Target::pointer> {
    if constexpr (takes<Target, A&&...>) {
        return ::declcall_lowered::call_target<Target>(static_cast<A&&>(a)...);
    } else {
        cannot_forward();
        __builtin_unreachable();
    }
}

//: forward_member_call
// For a member with an implicit object, which a target that is no member may do without.
template <class Target, class... A> concept takes_no_object =
    !parts_of<typename Target::pointer>::is_member && takes<Target, A&&...>;
template <class Target, class Object, class... A> requires takes_no_object<Target, A...>
constexpr auto forward_member_call(Object&&, A&&... a)
    DECLCALL_RETURNS(::declcall_lowered::forward_call<Target>(static_cast<A&&>(a)...))
template <class Target, class Object, class... A> requires(!takes_no_object<Target, A...>)
constexpr auto forward_member_call(Object&& object, A&&... a) DECLCALL_RETURNS(
    ::declcall_lowered::forward_call<Target>(static_cast<Object&&>(object), static_cast<A&&>(a)...))
//: ellipsis_cannot_be_forwarded
struct ellipsis_cannot_be_forwarded {};

//: last_defaults
// Appends the last `Count` default arguments of the declaration, which initialize their parameters.
template <class Target, class... Defaults> struct defaulting {
    template <class... A> requires(!parts_of<typename Target::pointer>::is_member)
    constexpr auto operator()(A&&... a) const
        DECLCALL_RETURNS(Target::value(static_cast<A&&>(a)..., Defaults{}()...))
    template <class Object, class... A> requires(parts_of<typename Target::pointer>::is_member)
    constexpr auto operator()(Object&& object, A&&... a) const
        DECLCALL_RETURNS((static_cast<Object&&>(object).*Target::value)(static_cast<A&&>(a)..., Defaults{}()...))
};
template <int Count, class Target, class First, class... Rest>
constexpr auto last_defaults(with_defaults<Target, First, Rest...>) noexcept {
    if constexpr (Count > sizeof...(Rest)) return defaulting<Target, First, Rest...>{};
    else return ::declcall_lowered::last_defaults<Count>(with_defaults<Target, Rest...>{});
}
//: copy_of
template <class T> T copy_of(const T&);

//: has_parameters has_result
// For a replacement function whose signature is fixed. The target may take the object first.
template <class... P, class Object> void after_object(void (*)(Object, identity<P>...));
template <class Target, class... P> concept has_parameters = has_value<Target> &&
    (__is_same(typename parts_of<typename Target::pointer>::parameters, void(P...)) ||
     requires { after_object<P...>(as<typename parts_of<typename Target::pointer>::parameters*>()); });
template <class Target, class Result> concept has_result = __is_same(result_of<typename Target::pointer>, Result);

//: moved
template <class T> constexpr T&& moved(T& object) noexcept { return static_cast<T&&>(object); }
//: no_base
template <id> struct no_base {};

}  // namespace
#endif
