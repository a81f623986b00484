// Undoes declcall_enter.h.
#undef __STDCPP_FLOAT16_T__
#undef __STDCPP_FLOAT32_T__
#undef __STDCPP_FLOAT64_T__
#undef __STDCPP_FLOAT128_T__
#undef __STDCPP_BFLOAT16_T__
