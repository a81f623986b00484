// For libclang alone: GCC's own <stdint.h>, since each compiler makes its own choice of types.
#ifdef __declcall_stdint_h
#include __declcall_stdint_h
#else
#include_next <stdint.h>
#endif
