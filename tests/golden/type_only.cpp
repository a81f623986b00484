// A call through a pointer has a type and no value.
int (*pointer)(int);
using Chosen = decltype(declcall(pointer(1)));
