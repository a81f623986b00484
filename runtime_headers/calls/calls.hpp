// Adapters, for a call in a template whose instantiations reach different kinds of function.
// They give all of them one form: something that is called with every operand.
#ifndef DECLCALL_LOWERED_CALLS
#define DECLCALL_LOWERED_CALLS
#include "../engine/core.hpp"
//: DECLCALL_RETURNS
#define DECLCALL_RETURNS(...) noexcept(noexcept(__VA_ARGS__)) -> decltype(__VA_ARGS__) { return __VA_ARGS__; }
namespace declcall_lowered {

//: as
// For unevaluated operands: an expression whose `decltype` is `T`.
template <class T> T as() noexcept;

//: arrow
// The pointer that `p->` comes to.
template <class T> [[gnu::always_inline]] constexpr T* arrow(T* pointer) noexcept { return pointer; }
template <class T> struct arrow_result : type_argument<T> {};
template <class T> requires requires { as<T>().operator->(); }
struct arrow_result<T> : arrow_result<decltype(as<T>().operator->())> {};
template <class T> requires requires { as<T>().operator->(); }
constexpr auto arrow(T&& handle) noexcept(noexcept(as<T>().operator->())) -> decltype(+as<typename arrow_result<T>::type>()) {
    return ::declcall_lowered::arrow(static_cast<T&&>(handle).operator->());
}

//: take
// Conversions to these parameters happen in the caller, where their temporaries live long enough.
template <class Callee, class... P> struct taking {
    Callee callee;
    constexpr auto operator()(P... p) const DECLCALL_RETURNS(callee(static_cast<P&&>(p)...))
};
template <class... P, class Callee> constexpr auto take(Callee callee) noexcept {
    return taking<Callee, P...>{callee};
}

//: moving_trivially
// In place of `take`, where a parameter has a type with no name. It is ill-formed unless each
// argument that `IsMoved` marks can be moved unnoticed.
template <class Callee, bool... IsMoved> struct trivial_mover {
    Callee callee;
    template <class... A> requires((!IsMoved || __is_trivially_constructible(A, A&&)) && ...)
    constexpr auto operator()(A&&... a) const DECLCALL_RETURNS(callee(static_cast<A&&>(a)...))
};
template <bool... IsMoved, class Callee> constexpr auto moving_trivially(Callee callee) noexcept {
    return trivial_mover<Callee, IsMoved...>{callee};
}

//: skip
template <class Callee> struct skipping {
    Callee callee;
    template <class Skipped, class... A>
    constexpr auto operator()(Skipped&&, A&&... a) const DECLCALL_RETURNS(callee(static_cast<A&&>(a)...))
};
template <class Callee> constexpr auto skip(Callee callee) noexcept { return skipping<Callee>{callee}; }

//: on_object member_caller
template <class Member> struct member_caller {
    Member member;
    template <class Object, class... A>
    constexpr auto operator()(Object&& object, A&&... a) const
        DECLCALL_RETURNS((static_cast<Object&&>(object).*member)(static_cast<A&&>(a)...))
};
template <class Member> constexpr auto on_object(Member member) noexcept {
    return member_caller<Member>{member};
}

//: choose use_variable
// Where a variable is a candidate, the site hands it to `choose`, which returns it or the answer.
struct use_variable {};
template <class Answer, class Variable> constexpr Answer choose(Answer answer, Variable&&) noexcept {
    return answer;
}
template <class Variable> constexpr Variable&& choose(use_variable, Variable&& variable) noexcept {
    return static_cast<Variable&&>(variable);
}

//: through_member through_function past_object
// An adapter would move an argument that is passed by value. So a site with one is written twice:
//     way.is_member ? (way.object(x).*way.member)(y) : way.function(x, y)
// The branch that is not taken gets functions that only have the right types.
template <class Member, class First, class... P> struct member_branch {
    Member member;
    static constexpr bool is_member = true;
    template <class T> static constexpr T&& object(T&& object) noexcept { return static_cast<T&&>(object); }
    using result = decltype((as<First>().*as<Member>())(as<P>()...));
    static result function(First, P...) noexcept { __builtin_unreachable(); }
    static result function(P...) noexcept { __builtin_unreachable(); }
};
template <class Function, class Result, class... P> struct function_branch {
    Function function;
    static constexpr bool is_member = false;
    template <class T> static function_branch& object(T&&) noexcept { __builtin_unreachable(); }
    Result unused(P...) noexcept { __builtin_unreachable(); }
    static constexpr auto member = &function_branch::unused;
};
template <class... P, class Member> constexpr auto through_member(Member member) noexcept {
    return member_branch<Member, P...>{member};
}
template <class First, class... P, class Function> constexpr auto through_function(Function function) noexcept {
    return function_branch<Function, decltype(function(as<First>(), as<P>()...)), P...>{function};
}
template <class First, class... P, class Function> constexpr auto past_object(Function function) noexcept {
    return function_branch<Function, decltype(function(as<P>()...)), P...>{function};
}

//: in_order
// `in_order(f, a)(b)` evaluates `a` first, as `a << b` does.
template <class Result, class First, class Second, bool IsNoexcept, class A> struct ordered {
    Result (*function)(First, Second) noexcept(IsNoexcept);
    A&& first;
    constexpr auto operator()(Second second) const
        DECLCALL_RETURNS(function(static_cast<A&&>(first), static_cast<Second&&>(second)))
};
template <class Result, class First, class Second, bool IsNoexcept>
constexpr auto in_order(Result (*function)(First, Second) noexcept(IsNoexcept),
                        typename type_argument<First>::type&& first) noexcept {
    return ordered<Result, First, Second, IsNoexcept, First>{function, static_cast<First&&>(first)};
}

}  // namespace
#endif
