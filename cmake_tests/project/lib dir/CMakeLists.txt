# A unity build, whose precompiled header has a site.
add_library(lib SHARED shared.cpp "second file.cpp")
add_library(everything::lib ALIAS lib)
target_include_directories(lib PUBLIC include)
target_compile_definitions(lib PRIVATE SHARED_NAME=in_lib SHARED_TYPE=float)
target_precompile_headers(lib PRIVATE include/picker.hpp)
set_target_properties(lib PROPERTIES UNITY_BUILD ON)
