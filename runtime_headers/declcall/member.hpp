// In a function that is `always_inline`, GCC can learn the callee behind a pointer to member too late
// to inline that as well, which is an error. Without optimization, it never learns it through this.
#ifndef DECLCALL_LOWERED_MEMBER
#define DECLCALL_LOWERED_MEMBER
namespace declcall_lowered {

//: member_pointer
template <class Pointer> constexpr Pointer member_pointer(Pointer pointer) noexcept { return pointer; }

}  // namespace
#endif
