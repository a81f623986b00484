// A deallocation function is noexcept unless it says otherwise, but GCC leaves that out of its type.
#ifndef DECLCALL_LOWERED_DEALLOCATOR
#define DECLCALL_LOWERED_DEALLOCATOR
namespace declcall_lowered {

//: deallocator
// Picks the overload with these parameters, and keeps the type that the compiler gives it.
template <class... Parameters> struct deallocator {
    template <bool IsNoexcept>
    static constexpr auto of(void (*function)(Parameters...) noexcept(IsNoexcept)) noexcept { return function; }
};

}  // namespace
#endif
