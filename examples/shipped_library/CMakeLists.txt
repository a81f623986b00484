# The user of a header library that has declcall in a template. It needs the tool, and never names it.
#
#   cmake -S . -B build && cmake --build build && build/shipped_library
#
# It takes an installed copy of the library if CMAKE_PREFIX_PATH leads to one.
cmake_minimum_required(VERSION 3.21)
project(shipped_library LANGUAGES CXX)

find_package(describe CONFIG QUIET)
if(NOT describe_FOUND)
  add_subdirectory(describe)
endif()

add_executable(shipped_library main.cpp)
target_link_libraries(shipped_library PRIVATE describe::describe)
