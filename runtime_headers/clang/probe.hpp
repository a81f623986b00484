// What the probe reports through. Only libclang reads this; it is never part of the output.
// A function with a deduced result is instantiated on the spot, even in an unevaluated operand,
// and a closure type makes each instantiation of the enclosing template a new one. It is deduced
// from an argument, since C++17 has no lambda in `decltype`. All of this header is C++17.
#ifndef DECLCALL_LOWERED_PROBE
#define DECLCALL_LOWERED_PROBE

//: declcall_probe_list declcall_probe_ignore declcall_probe_pending declcall_probe_evaluated
// Its arguments are substituted, but take no part in comparing two declarations.
template <class...> using declcall_probe_ignore = void;
template <class...> struct declcall_probe_list;

// The closure's parameter holds the operand.
template <int Site, class Closure> auto declcall_probe_seen(Closure) {}

// The key of the operand that was seen last. `Call` is empty, or has a list of types for each
// part of the call, after an empty one.
template <int Site, class Closure, class Key, class Call> auto declcall_probe_keyed(Closure, Key*, Call*) {}

// Holds a contest, whose errors leave the site itself valid.
template <class Check> char (*declcall_probe_complete(int))[sizeof(Check)];
template <class Check> void declcall_probe_complete(long);
template <int Site, class Check> auto declcall_probe_checked() {
    (void)sizeof(decltype(declcall_probe_complete<Check>(0))*);
}

// The closure's parameter holds what the site is lowered to.
template <int Site, class Closure, class Key> auto declcall_probe_lowered(Closure, Key*) {}

// The same for an answer, in each of its forms. The last statement holds its constant, if any.
template <class Answer, class = void> constexpr bool declcall_probe_has_variable = false;
template <class Answer> constexpr bool declcall_probe_has_variable<Answer, decltype(void(Answer::value))> = true;
template <int Site, class Answer, class Key> auto declcall_probe_answered_variable() {
    if constexpr (declcall_probe_has_variable<Answer>) (void)noexcept(Answer::value);
}
template <class Answer, class = void> constexpr bool declcall_probe_has_template = false;
template <class Answer> constexpr bool declcall_probe_has_template<Answer, decltype(void(Answer::template value<>::pointer))> = true;
template <int Site, class Answer, class Key> auto declcall_probe_answered_template() {
    if constexpr (declcall_probe_has_template<Answer>) (void)noexcept(Answer::template value<>::pointer);
}
template <class Answer, class = void> constexpr bool declcall_probe_has_function = false;
template <class Answer> constexpr bool declcall_probe_has_function<Answer, decltype(void(Answer::template value<>()))> = true;
template <int Site, class Answer, class Key> auto declcall_probe_answered_function() {
    if constexpr (declcall_probe_has_function<Answer>) (void)noexcept(Answer::template value<>());
}

// The notes of the warning lead to the text that first needs the key. The argument keeps the
// call dependent, and has no associated class for the lookup to instantiate.
[[deprecated]] void declcall_probe_mark(void*);
template <int Site, class Key> auto declcall_probe_first_use() {
    declcall_probe_mark(static_cast<char (*)[Site + 1]>(nullptr));
}

// Instantiated only if the site is potentially evaluated.
template <int Site> constexpr void declcall_probe_evaluated() noexcept {}

// Stands for a site that has no answer yet. The call fails, and clang says nothing of what
// depends on an expression that has failed, so no guessed type can steer another site.
template <class Closure> int declcall_probe_pending(Closure, int);
template <class Closure> char declcall_probe_pending(Closure, int, int);

#endif
