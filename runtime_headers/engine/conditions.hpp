// What stands for a requires-clause in C++17.
#ifndef DECLCALL_LOWERED_CONDITIONS
#define DECLCALL_LOWERED_CONDITIONS
namespace declcall_lowered {

//: void_if
template <bool> struct condition {};
template <> struct condition<true> { using type = void; };
template <bool IsMet> using void_if = typename condition<IsMet>::type;

}  // namespace
#endif
