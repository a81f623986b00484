// In an unevaluated operand, compilers may not give a lambda's copy of a variable its `const`.
#ifndef DECLCALL_LOWERED_CAPTURES
#define DECLCALL_LOWERED_CAPTURES
namespace declcall_lowered {

//: as_captured
template <class T> const T& as_captured(const T&) noexcept;

}  // namespace
#endif
