// The parts that overload set types share. Each type is empty, and all its objects are equal.
#ifndef DECLCALL_LOWERED_OVERLOAD_SETS
#define DECLCALL_LOWERED_OVERLOAD_SETS
#include "../calls/calls.hpp"
#include "../clang/tentative.hpp"
//: DECLCALL_MARK
#ifndef DECLCALL_MARK
#define DECLCALL_MARK(LABEL)
#endif
namespace declcall_lowered {

//: bare
template <class T> type_argument<T> bare_argument(const volatile T&);
template <class T> using bare = typename decltype(::declcall_lowered::bare_argument(as<T&>()))::type;
//: function_type
template <class F> inline constexpr bool is_function = false;
template <class R, bool N, class... P> inline constexpr bool is_function<R(P...) noexcept(N)> = true;
template <class R, bool N, class... P> inline constexpr bool is_function<R(P..., ...) noexcept(N)> = true;
template <class F> concept function_type = is_function<F>;
//: is_member_pointer
template <class P> inline constexpr bool is_member_pointer = false;
template <class F, class Class> inline constexpr bool is_member_pointer<F Class::*> = true;

//: same
// Lets a call through the object be written as the call of its name.
template <class Set> constexpr void same(const identity<Set>&) noexcept {}
template <class Set, class Other> requires(!__is_same(Set, Other)) void same(const Other&) = delete;

//: invoked_on object_of is_a
// The object of a member call: itself, what it points to, or what it wraps, as a `Class`.
template <class Class> constexpr Class& object_of(Class& object) noexcept { return object; }
template <class Class> constexpr Class&& object_of(Class&& object) noexcept { return static_cast<Class&&>(object); }
template <class Class> constexpr const Class& object_of(const Class& object) noexcept { return object; }
template <class Class> constexpr const Class&& object_of(const Class&& object) noexcept {
    return static_cast<const Class&&>(object);
}
template <class T, class Class> concept is_a = __is_same(Class, bare<T>) || __is_base_of(Class, bare<T>);
template <class Class, is_a<Class> T>
constexpr auto invoked_on(T&& object) DECLCALL_RETURNS(::declcall_lowered::object_of<Class>(static_cast<T&&>(object)))
template <class Class, class T> requires(!is_a<T, Class> && is_a<decltype(*as<T>()), Class>)
constexpr auto invoked_on(T&& pointer) DECLCALL_RETURNS(::declcall_lowered::object_of<Class>(*static_cast<T&&>(pointer)))
template <class Class, class T> requires(!is_a<T, Class> && is_a<typename bare<T>::type&, Class>)
constexpr auto invoked_on(T&& wrapper) DECLCALL_RETURNS(::declcall_lowered::object_of<Class>(wrapper.get()))

//: receiver
// For `object.*set` where the set is known to be one of `Members`.
template <template <class> class Members, class T, class Class> requires is_a<T, Class>
constexpr auto receiver(T&& object, Members<Class>) DECLCALL_RETURNS(::declcall_lowered::object_of<Class>(static_cast<T&&>(object)))
//: class_of
template <template <class> class Members, class Class> Class* owner(Members<Class>);
template <template <class> class Members, class Set> using class_of = bare<decltype(*owner<Members>(as<Set>()))>;

//: bind
// For `object.*member` where that is a set in one instantiation and a pointer in another.
template <class T, class Member> struct bound {
    T&& object;
    Member member;
    template <class... A> constexpr auto operator()(A&&... a) const
        DECLCALL_RETURNS(member(static_cast<T&&>(object), static_cast<A&&>(a)...))
};
template <class T, class Member> constexpr auto bind(T&& object, Member member) noexcept {
    if constexpr (is_member_pointer<Member>) return bound<T, member_caller<Member>>{static_cast<T&&>(object), {member}};
    else return bound<T, Member>{static_cast<T&&>(object), member};
}

//: deduced
// `&T::name` stays a pointer in an instantiation where the name is not overloaded.
template <class Members> constexpr auto deduced() noexcept {
    if constexpr (requires { Members::template declcall_only<>(); }) return Members::template declcall_only<>();
    else return Members{};
}

}  // namespace
// It holds no function, since a call with a set among its arguments would find that.
namespace declcall_sets {

//: all_equal
// In a base, since an operator in the set's own class would hide those that the set calls.
template <class Set> struct all_equal {
    friend constexpr bool operator==(const Set&, const Set&) noexcept { return true; }
};

//: overloads
// A set that no name at namespace scope finds is made of two lambdas at its own place.
template <class Call, class Address> struct overloads {
    template <class F> using to = ::declcall_lowered::type_argument<F*>;
    template <class... A> DECLCALL_MARK(overloads)
    constexpr auto operator()(A&&... a) const DECLCALL_RETURNS(Call{}(static_cast<A&&>(a)...))
    template <::declcall_lowered::function_type F> requires requires { Address{}(to<F>{}); }
    constexpr operator F*() const noexcept { return Address{}(to<F>{}); }
    template <::declcall_lowered::function_type F> requires requires { Address{}(to<F>{}); }
    constexpr operator F&() const noexcept { return *Address{}(to<F>{}); }
    constexpr bool operator==(const overloads&) const = default;
};

//: constructors
template <class Class> struct constructors {
    template <class... A> requires(__is_constructible(Class, A&&...)) DECLCALL_MARK(constructors)
    constexpr auto operator()(A&&... a) const DECLCALL_RETURNS(Class(static_cast<A&&>(a)...))
    constexpr bool operator==(const constructors&) const = default;
};

//: destructor
template <class Class> struct destructor {
    template <class T> requires requires(Class& of) { of.~Class(); ::declcall_lowered::invoked_on<Class>(::declcall_lowered::as<T>()); }
    constexpr void operator()(T&& object) const noexcept(noexcept(::declcall_lowered::as<Class&>().~Class())) {
        ::declcall_lowered::invoked_on<Class>(static_cast<T&&>(object)).~Class();
    }
    constexpr bool operator==(const destructor&) const = default;
};

}  // namespace
namespace declcall_lowered {
//: make_set
template <class Call, class Address>
constexpr ::declcall_sets::overloads<Call, Address> make_set(Call, Address) noexcept { return {}; }
}  // namespace
#endif
