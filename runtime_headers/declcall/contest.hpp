// The compiler confirms a site by a contest. A deleted rival has the parameters of the function
// that was chosen, so the site's call, made with the rival in sight, is ambiguous or picks the
// rival. If that call is well-formed, the compiler knows a better function than the one chosen.
#ifndef DECLCALL_LOWERED_CONTEST
#define DECLCALL_LOWERED_CONTEST
namespace declcall_lowered {

//: DECLCALL_TYPE
// A `decltype` that is fit to be a template argument. Deduction drops the attributes that GCC
// would warn of, and Clang does not warn of an unevaluated side effect that stands in a macro.
template <class T> T returned(T (*)());
#define DECLCALL_TYPE(...) decltype(::declcall_lowered::returned(static_cast<decltype(__VA_ARGS__) (*)()>(nullptr)))

//: operand
// An expression whose `decltype` is `T`.
template <class T> T operand() noexcept;

//: is_confirmed
template <class...> inline constexpr bool is_confirmed = false;

}  // namespace
#endif
