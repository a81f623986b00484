// A call whose instantiations go different ways is written once for each, in a conditional:
//     value.index == 0 ? static_cast<entry<0, V>>(x).f(y) : f(static_cast<entry<1, V>>(x), y)
// The branch that is taken is the call as one would write it, in the caller's own full-expression.
// In the others, an entry is a decoy, which only gives the branch the right type.
#ifndef DECLCALL_LOWERED_BRANCHES
#define DECLCALL_LOWERED_BRANCHES
#include "../engine/lookup.hpp"
#include "calls.hpp"
namespace declcall_lowered {

//: branches element entry this_entry getter
struct no_default {
    constexpr int operator()() const noexcept { return 0; }
};
template <int N, class List> struct element : type_argument<no_default> {};
template <class T, class... Rest> struct element<0, parts<T, Rest...>> : type_argument<T> {};
template <int N, class T, class... Rest> struct element<N, parts<T, Rest...>> : element<N - 1, parts<Rest...>> {};

template <int Index, class Entries, class Getters, class Callee> struct branching {
    static constexpr int index = Index;
    using entries = Entries;
    using getters = Getters;
    Callee callee;
    template <int N> [[gnu::always_inline]] constexpr auto in() const noexcept {
        if constexpr (N == Index) return callee;
        else return element<N, Entries>::type::callee();
    }
};
template <int Index, class Entries, class Getters, class Callee>
constexpr branching<Index, Entries, Getters, Callee> branches(Callee callee) noexcept { return {callee}; }
template <int N, class Value> using entry = typename element<N, typename Value::entries>::type;
template <int N, class This, class Value>
using this_entry = typename element<N == Value::index, parts<entry<N, Value>, This>>::type;
// What evaluates a default argument.
template <int N, class Value> using getter = typename element<N, typename Value::getters>::type;

//: entry_class
template <class T> type_argument<T> class_argument(const volatile T&);
template <class T> using entry_class = typename decltype(::declcall_lowered::class_argument(as<T&>()))::type;

//: anything
struct anything {
    template <class T> constexpr anything(T&&) noexcept {}
};

//: function_decoy
template <class Result, class... P> struct function_decoy {
    function_decoy() = default;
    template <class T> constexpr explicit function_decoy(T&&) noexcept {}
    template <class... Defaults> Result operator()(P..., Defaults&&...) const noexcept { __builtin_unreachable(); }
    static constexpr function_decoy callee() noexcept { return {}; }
};

//: member_decoy
template <class Result, class... P> struct member_decoy {
    template <class T> constexpr explicit member_decoy(T&&) noexcept {}
    Result member(P...) noexcept { __builtin_unreachable(); }
    static constexpr auto callee() noexcept { return &member_decoy::member; }
};

//: member_in
// The pointer to member for branch `N`, which only the branch that is taken can use as it is.
template <int N, class Value, class Member> [[gnu::always_inline]] constexpr auto member_in([[maybe_unused]] Member member) noexcept {
    if constexpr (N == Value::index) return member;
    else return ::declcall_lowered::entry<N, Value>::callee();
}

//: unobserved
// `T&&`, provided that nobody can tell one more move of it.
template <class T> requires(__is_trivially_constructible(T, T&&)) using unobserved = T&&;

//: in_sequence swapped
// `in_sequence<P...>(f)(a)(b, c)` evaluates `a` first, and converts each argument in the caller.
template <class Callee, class First, class... Rest> struct sequenced {
    Callee callee;
    First first;
    constexpr auto operator()(Rest... rest)
        DECLCALL_RETURNS(callee(static_cast<First&&>(first), static_cast<Rest&&>(rest)...))
};
template <class Callee, class First, class... Rest> struct sequencing {
    Callee callee;
    constexpr sequenced<Callee, First, Rest...> operator()(First first) const noexcept {
        return {callee, static_cast<First&&>(first)};
    }
};
template <class... P, class Callee> constexpr sequencing<Callee, P...> in_sequence(Callee callee) noexcept {
    return {callee};
}
template <class Callee> struct swapping {
    Callee callee;
    template <class Right, class Left> constexpr auto operator()(Right&& right, Left&& left) const
        DECLCALL_RETURNS(callee(static_cast<Left&&>(left), static_cast<Right&&>(right)))
};
template <class Callee> constexpr swapping<Callee> swapped(Callee callee) noexcept { return {callee}; }

//: hold held
// `(hold<Site>(a), f)(held<Site, A>(), b)` evaluates `a` first, with nothing between `b` and `f`.
// The end of the full-expression puts back what an outer evaluation of the site was holding.
template <id> inline thread_local const volatile void* held_object = nullptr;
template <id Site> struct hold {
    const volatile void* outer = held_object<Site>;
    template <class T> explicit hold(T&& object) noexcept { held_object<Site> = __builtin_addressof(object); }
    hold(const hold&) = delete;
    hold& operator=(const hold&) = delete;
    ~hold() { held_object<Site> = outer; }
};
template <class T> T* pointer_to(T&);
template <id Site, class T> T&& held() noexcept {
    using pointer = decltype(::declcall_lowered::pointer_to(as<T&>()));
    return static_cast<T&&>(*static_cast<pointer>(const_cast<void*>(held_object<Site>)));
}

//: default_getter
// Makes a default argument where its parameter is initialized, which may be within an adapter.
template <class Returning, class P> struct made_later {
    constexpr made_later operator()() const noexcept { return {}; }
    constexpr operator P() const { return Returning{}(); }
};
// The default argument that is `FromEnd` before the last, for a parameter of the target.
template <int FromEnd, class P, bool IsAdapted, template <class...> class Holder, class Target, class... Defaults>
constexpr auto default_getter(Holder<Target, Defaults...>*) noexcept {
    using forms = typename element<int{sizeof...(Defaults)} - 1 - FromEnd, parts<Defaults...>>::type;
    if constexpr (__is_trivially_constructible(P, P&&)) return typename forms::passing{};
    else if constexpr (!forms::is_plain) {
        static_assert(!__is_same(decltype(typename forms::returning{}()), P), "a default argument would be moved");
        return typename forms::passing{};
    } else if constexpr (IsAdapted) return made_later<typename forms::returning, P>{};
    else return typename forms::returning{};
}

}  // namespace
#endif
