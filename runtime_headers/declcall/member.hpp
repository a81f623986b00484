// GCC fails to inline an `always_inline` member if it learns the callee only after its own inlining
// has begun. Without optimization, it never learns it through this function.
#ifndef DECLCALL_LOWERED_MEMBER
#define DECLCALL_LOWERED_MEMBER
namespace declcall_lowered {

//: member_pointer
template <class Pointer> constexpr Pointer member_pointer(Pointer pointer) noexcept { return pointer; }

}  // namespace
#endif
