# All that a build may throw at the integration. tests/test_cmake.py builds a copy and edits it.
cmake_minimum_required(VERSION 3.21...4.1)
project(everything LANGUAGES C CXX)

set(CMAKE_CXX_STANDARD 23)
set(CMAKE_CXX_EXTENSIONS OFF)
string(APPEND CMAKE_CXX_FLAGS " -DFROM_FLAGS=short")
string(APPEND CMAKE_CXX_FLAGS_DEBUG " -DFROM_CONFIGURATION=int")
string(APPEND CMAKE_CXX_FLAGS_RELEASE " -DFROM_CONFIGURATION=double")
add_compile_options(-Wall -Wextra -Werror $<$<COMPILE_LANGUAGE:CXX>:-Winvalid-pch>)

# CMake 3.25 quotes a depfile name with a blank, and Ninja then finds no such file.
add_subdirectory("lib dir" lib)

add_custom_command(OUTPUT generated.hpp generated.cpp
  COMMAND "${CMAKE_COMMAND}" -E copy "${CMAKE_CURRENT_SOURCE_DIR}/generated.hpp.in" generated.hpp
  COMMAND "${CMAKE_COMMAND}" -E copy "${CMAKE_CURRENT_SOURCE_DIR}/generated.cpp.in" generated.cpp
  VERBATIM)
file(WRITE "${CMAKE_CURRENT_BINARY_DIR}/inner.rsp" "'-DFROM_RESPONSE_FILE=long double'")
file(WRITE "${CMAKE_CURRENT_BINARY_DIR}/outer.rsp" "\"@${CMAKE_CURRENT_BINARY_DIR}/inner.rsp\"")

# Its precompiled header has no site, so it is used.
add_executable(app main.cpp a/same.cpp b/same.cpp plain.c generated.hpp generated.cpp)
target_include_directories(app PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(app PRIVATE everything::lib)
target_precompile_headers(app PRIVATE "$<$<COMPILE_LANGUAGE:CXX>:<cstdio$<ANGLE-R>>")
target_compile_definitions(app PRIVATE SHARED_NAME=in_app SHARED_TYPE=char)
set_source_files_properties(a/same.cpp PROPERTIES COMPILE_DEFINITIONS "FROM_SOURCE=float")
set_source_files_properties(b/same.cpp PROPERTIES
  COMPILE_OPTIONS "@${CMAKE_CURRENT_BINARY_DIR}/outer.rsp")

find_package(declcall-lower 0.1 CONFIG REQUIRED)
declcall_lower(TARGETS app everything::lib)

target_sources(app PRIVATE "lib dir/shared.cpp")
