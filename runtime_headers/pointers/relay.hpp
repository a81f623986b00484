// Calls of a virtual function through the address that the compiler gives for it.
#ifndef DECLCALL_LOWERED_RELAY
#define DECLCALL_LOWERED_RELAY
#include "../engine/core.hpp"
namespace declcall_lowered {

//: relaying_shim
// A shim whose member calls the address that a `virtual_member` gives.
template <id, class Member, class Class, class Result, class... Parameters> struct relaying_shim;

//: virtual_member
// Has access to the virtual functions of one name, and gives the address of each.
template <id, class Class> struct virtual_member;

//: function_start
// The address of the function itself, not of its overrider. GCC dispatches on a null object unless
// the operand of the cast is the bare constant, so nothing may be put around it.
#pragma GCC diagnostic push
#ifdef __clang__
template <class Pointer, Pointer Member> void* function_start() noexcept {
    return __builtin_function_start(Member);
}
#else
#pragma GCC diagnostic ignored "-Wpedantic"
#pragma GCC diagnostic ignored "-Wpmf-conversions"
template <class Pointer, Pointer Member> void* function_start() noexcept {
    return reinterpret_cast<void*>(Member);
}
#endif
#pragma GCC diagnostic pop

//: relay if_relayable relayed
// How a relay passes a parameter on. One that moves trivially is moved.
template <class T, bool = __is_trivially_constructible(T, T&&)> struct relayed {
    using parameter = T;
    using argument = T&&;
    static constexpr bool is_possible = true;
};

// The ABI passes a class that is non-trivial for the purposes of calls as the address of an object
// that the caller destroys, so the function can have the relay's own. Only Clang can tell which
// classes those are, and libclang has done so before another compiler reads this.
template <class T> struct relayed<T, false> {
    using parameter = T&;
    using argument = T&;
#if defined __clang__ && __clang_major__ >= 17
    static constexpr bool is_possible = !__can_pass_in_regs(T);
#else
    static constexpr bool is_possible = true;
#endif
};

template <bool, class T> struct provided {};
template <class T> struct provided<true, T> {
    using type = T;
};

// `T`, provided that a relay can pass these parameters on.
template <class T, class... Parameters>
using if_relayable = typename provided<(relayed<Parameters>::is_possible && ...), T>::type;

// Calls a member function as the ABI does, with `this` for its first argument.
template <class Result, class... Parameters, class Object>
#ifdef __clang__
__attribute__((no_sanitize("function", "cfi-icall")))
#endif
inline Result relay(void* start, Object* object, identity<Parameters>&... arguments) {
    using Function = Result(Object*, typename relayed<Parameters>::parameter...);
    return reinterpret_cast<Function*>(start)(
        object, static_cast<typename relayed<Parameters>::argument>(arguments)...);
}

//: emitted
// The compiler does not know that a second declaration of a symbol refers to the function. An
// address that escapes has it emit the function, under its name and with its calling convention.
template <class Member, class Pointer, class... Types>
__attribute__((used)) void* escaped_address() noexcept {
    return Member::template declcall_address<Pointer, Types...>();
}
template <class Member, class Pointer, class... Types>
constexpr Pointer emitted(identity<Pointer> pointer) noexcept {
    static_cast<void>(&escaped_address<Member, Pointer, Types...>);
    return pointer;
}

}  // namespace
#endif
