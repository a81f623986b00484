// A default argument of a replacement function, as an object that a call site can evaluate it with.
#ifndef DECLCALL_LOWERED_DEFAULTS
#define DECLCALL_LOWERED_DEFAULTS
namespace declcall_lowered {

//: either_default
// `Returning` returns the argument, and so initializes a parameter with no move. `Passing` has it
// as a default argument of its own, which is evaluated in the caller's full-expression.
template <class Returning, class Passing, bool IsPlain> struct default_forms : Returning {
    using returning = Returning;
    using passing = Passing;
    // Whether the argument makes no temporary but its own value.
    static constexpr bool is_plain = IsPlain;
};
template <bool IsPlain, class Returning, class Passing>
constexpr default_forms<Returning, Passing, IsPlain> either_default(Returning, Passing) noexcept { return {}; }

}  // namespace
#endif
