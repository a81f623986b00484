// Before version 14, GCC makes a direct call through a pointer to member only if an immediate
// function has returned it. An `always_inline` member needs one, and may have no symbol at all.
#ifndef DECLCALL_LOWERED_MEMBER
#define DECLCALL_LOWERED_MEMBER
namespace declcall_lowered {

//: member_pointer
#ifdef __cpp_consteval
template <class Pointer> consteval Pointer member_pointer(Pointer pointer) noexcept { return pointer; }
#endif

}  // namespace
#endif
