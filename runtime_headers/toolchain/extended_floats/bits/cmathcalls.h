// For libclang alone: a stand-in for an extended floating-point type has no complex type.
#pragma push_macro("_Float32")
#undef _Float32
#define _Float32 float
#pragma push_macro("_Float64")
#undef _Float64
#define _Float64 double
#pragma push_macro("_Float32x")
#undef _Float32x
#define _Float32x double
#pragma push_macro("_Float64x")
#undef _Float64x
#define _Float64x long double
#pragma push_macro("_Float128")
#undef _Float128
#define _Float128 long double
#include_next <bits/cmathcalls.h>
#pragma pop_macro("_Float32")
#pragma pop_macro("_Float64")
#pragma pop_macro("_Float32x")
#pragma pop_macro("_Float64x")
#pragma pop_macro("_Float128")
