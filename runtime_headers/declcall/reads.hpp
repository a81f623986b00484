// Where the output leaves out the call in an operand, it still mentions the arguments.
#ifndef DECLCALL_LOWERED_READS
#define DECLCALL_LOWERED_READS

//: DECLCALL_READ
// Keeps the variables of an expression in use. To GCC, `decltype((name))` does not read one.
#define DECLCALL_READ(...) decltype(void(__VA_ARGS__))

#endif
