// Only the precompiled header declares picker.
#if defined(lib_EXPORTS) && defined(__PIC__) && defined(__STRICT_ANSI__)
const char* second() { return picker<FROM_FLAGS>(0); }
#endif
