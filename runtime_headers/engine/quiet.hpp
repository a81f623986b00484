// Generated declarations stand between two macros. They name the user's functions and derive from
// the user's classes, and a warning about those belongs to the site, where the user can control it.
#ifndef DECLCALL_LOWERED_QUIET
#define DECLCALL_LOWERED_QUIET

//: DECLCALL_BEGIN DECLCALL_END
// No warning comes from the generated code between these two.
#ifndef DECLCALL_BEGIN
#ifdef __clang__
#define DECLCALL_BEGIN _Pragma("clang diagnostic push") _Pragma("clang diagnostic ignored \"-Weverything\"")
#else
#define DECLCALL_PRAGMA(TEXT) _Pragma(#TEXT)
#define DECLCALL_NO(NAME) DECLCALL_PRAGMA(GCC diagnostic ignored NAME)
#define DECLCALL_BEGIN _Pragma("GCC diagnostic push") \
    DECLCALL_NO("-Wattribute-alias") DECLCALL_NO("-Wconversion-null") DECLCALL_NO("-Wdeprecated-declarations") \
    DECLCALL_NO("-Weffc++") DECLCALL_NO("-Wextra") DECLCALL_NO("-Wformat") DECLCALL_NO("-Wformat-nonliteral") \
    DECLCALL_NO("-Wformat-security") DECLCALL_NO("-Wnon-virtual-dtor") DECLCALL_NO("-Woverloaded-virtual") \
    DECLCALL_NO("-Wpedantic") DECLCALL_NO("-Wpmf-conversions") DECLCALL_NO("-Wredundant-decls") \
    DECLCALL_NO("-Wconversion") DECLCALL_NO("-Wfloat-conversion") DECLCALL_NO("-Wsign-conversion") \
    DECLCALL_NO("-Wshadow") DECLCALL_NO("-Wsubobject-linkage") DECLCALL_NO("-Wuseless-cast") \
    DECLCALL_NO("-Wvirtual-move-assign")
#endif
#define DECLCALL_END _Pragma("GCC diagnostic pop")
#endif

#endif
