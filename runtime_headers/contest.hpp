// The compiler confirms a site by a contest. A deleted rival has the parameters of the function
// that was chosen, so the site's call, made with the rival in sight, is ambiguous or picks the
// rival. If that call is well-formed, the compiler knows a better function than the one chosen.
#ifndef DECLCALL_LOWERED_CONTEST
#define DECLCALL_LOWERED_CONTEST
// Clang does not warn of an unevaluated side effect that stands in a macro.
#define DECLCALL_UNEVALUATED(...) __VA_ARGS__
namespace declcall_lowered {

// An expression whose `decltype` is `T`.
template <class T> T operand() noexcept;

template <class...> inline constexpr bool is_confirmed = false;

}
#endif
