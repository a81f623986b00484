// How a replacement function hands its parameters to its target.
#ifndef DECLCALL_LOWERED_PASSED
#define DECLCALL_LOWERED_PASSED
#include "../engine/core.hpp"
namespace declcall_lowered {

//: passed
// `std::forward`. GCC would call the bare cast useless for an lvalue reference.
template <class T> [[gnu::always_inline]] constexpr T&& passed(identity<T>& parameter) noexcept {
    return static_cast<T&&>(parameter);
}

}  // namespace
#endif
