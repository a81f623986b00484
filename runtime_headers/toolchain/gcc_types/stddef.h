// For libclang alone: GCC's own <stddef.h>, since each compiler makes its own choice of types.
#ifdef __declcall_stddef_h
#include __declcall_stddef_h
#else
#include_next <stddef.h>
#endif
