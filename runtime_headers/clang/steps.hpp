// How a probe tries the calls that the text does not show. Only libclang reads this.
#ifndef DECLCALL_LOWERED_STEPS
#define DECLCALL_LOWERED_STEPS
#include "tentative.hpp"

//: declcall_probe_costly declcall_probe_costs
// `T` if it is a class that cannot be moved unnoticed, and otherwise `void`.
template <class T> struct declcall_probe_cost { using type = void; };
template <class T> requires((__is_class(T) || __is_union(T)) && sizeof(T) > 0 && !__is_trivially_constructible(T, T&&))
struct declcall_probe_cost<T> { using type = T; };
template <class T> using declcall_probe_costly = typename declcall_probe_cost<__remove_cv(T)>::type;
// Those among the parameters of a function type, or of the `parts_of` a target.
template <class Function> struct declcall_probe_costs { using list = declcall_probe_list<>; };
template <class... P> struct declcall_probe_costs<void(P...)> { using list = declcall_probe_list<declcall_probe_costly<P>...>; };
template <class Parts> requires requires { typename Parts::parameters; }
struct declcall_probe_costs<Parts> : declcall_probe_costs<typename Parts::parameters> {};

//: declcall_probe_steps
// Makes the tentative calls for each operator of a fold, in the order of evaluation. The closure
// `Result` gives the type of one. The third operand tells the number of the step.
template <int Site, bool FromLeft, class Key, class Place, class Closures, class Result> struct declcall_probe_steps {
    template <class... T> using list = declcall_probe_list<T...>;
    template <int Number, class... T> struct so_far {};

    template <int Number, class Left, class Right> static auto step() {
        using facts = list<char[Number], declcall_probe_costly<Left>, declcall_probe_costly<Right>>;
        ::declcall_probe_tried<Site, list<list<Left>, list<Right>, facts>, Key, Place, Closures>();
        if constexpr (!requires { Result{}((list<Left>*)nullptr, (list<Right>*)nullptr); }) return so_far<0>{};
        else return after<Number>(decltype(Result{}((list<Left>*)nullptr, (list<Right>*)nullptr)){});
    }
    template <int Number, class T> static so_far<Number + 1, T> after(list<T>*);

    template <class Next> static auto next(so_far<1>, list<Next>*) { return so_far<1, Next>{}; }
    template <class Next> static auto next(so_far<0>, list<Next>*) { return so_far<0>{}; }
    template <int Number, class T, class Next> static auto next(so_far<Number, T>, list<Next>*) {
        if constexpr (FromLeft) return step<Number, T, Next>();
        else return step<Number, Next, T>();
    }
    template <class State> struct folding {
        template <class T> auto operator+(list<T>* operand) { return folding<decltype(next(State{}, operand))>{}; }
        template <class T> friend auto operator-(list<T>* operand, folding rest) { return rest + operand; }
    };
    template <class... T> static auto of() {
        if constexpr (sizeof...(T) < 2) step<1, int, int>();  // The key still has to be reported.
        else if constexpr (FromLeft) (folding<so_far<1>>{} + ... + (list<T>*)nullptr);
        else ((list<T>*)nullptr - ... - folding<so_far<1>>{});
    }
};

//: declcall_probe_iterator declcall_probe_sentinel declcall_probe_element
namespace declcall_probe_ranges {  // The types of the variables of a range `for`.
void begin() = delete;
void end() = delete;
template <class Range> auto first(Range& range) {
    if constexpr (__is_array(Range)) return range + 0;
    else if constexpr (requires { range.begin(); range.end(); }) return range.begin();
    else if constexpr (requires { begin(range); }) return begin(range);
    else return 0;
}
template <class Range> auto last(Range& range) {
    if constexpr (__is_array(Range)) return range + 0;
    else if constexpr (requires { range.begin(); range.end(); }) return range.end();
    else if constexpr (requires { end(range); }) return end(range);
    else return 0;
}
template <class T> T& lvalue();
template <class Iterator> auto element(Iterator& at) -> decltype(*at);
int element(...);
}
template <class Range> using declcall_probe_iterator = decltype(declcall_probe_ranges::first(declcall_probe_ranges::lvalue<Range>()));
template <class Range> using declcall_probe_sentinel = decltype(declcall_probe_ranges::last(declcall_probe_ranges::lvalue<Range>()));
template <class Range> using declcall_probe_element =
    decltype(declcall_probe_ranges::element(declcall_probe_ranges::lvalue<declcall_probe_iterator<Range>>()));

#endif
