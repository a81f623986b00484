// Lets one header of GCC's library see the extended floating-point types. The others would use
// literals and complex types that libclang rejects.
#ifdef __declcall_STDCPP_FLOAT16_T__
#define __STDCPP_FLOAT16_T__ 1
#endif
#ifdef __declcall_STDCPP_FLOAT32_T__
#define __STDCPP_FLOAT32_T__ 1
#endif
#ifdef __declcall_STDCPP_FLOAT64_T__
#define __STDCPP_FLOAT64_T__ 1
#endif
#ifdef __declcall_STDCPP_FLOAT128_T__
#define __STDCPP_FLOAT128_T__ 1
#endif
#ifdef __declcall_STDCPP_BFLOAT16_T__
#define __STDCPP_BFLOAT16_T__ 1
namespace __gnu_cxx {
typedef __bf16 __bfloat16_t;
}
#endif
