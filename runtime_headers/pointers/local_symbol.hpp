// Gives a declaration the symbol of a function that has internal linkage.
#ifndef DECLCALL_LOWERED_LOCAL_SYMBOL
#define DECLCALL_LOWERED_LOCAL_SYMBOL

//: DECLCALL_LOCAL_SYMBOL
// GCC renames a local symbol at link time, and follows an alias in doing so, but not an assembler name.
#ifdef __clang__
#define DECLCALL_LOCAL_SYMBOL(NAME) __asm__(NAME)
#else
#define DECLCALL_LOCAL_SYMBOL(NAME) __attribute__((alias(NAME)))
#endif

#endif
