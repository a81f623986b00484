// A macro invocation that holds a site is replaced by its expansion.
#ifndef DECLCALL_LOWERED_EXPANSION
#define DECLCALL_LOWERED_EXPANSION

//: DECLCALL_EXPANSION
// Keeps the text inside a macro, where compilers hold back some warnings.
#define DECLCALL_EXPANSION(...) __VA_ARGS__

//: DECLCALL_COUNT
// Expands the invocation and drops the result, so that __COUNTER__ advances as it did.
#define DECLCALL_COUNT(...) DECLCALL_DROP(__VA_ARGS__)
#define DECLCALL_DROP(...)

#endif
