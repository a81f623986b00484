# With the folder that holds declcall-lower on PATH, Clang 22 installed, and g++ 16 or clang++ 23:
#
#   cmake -S . -B build -G Ninja && cmake --build build && build/modules
cmake_minimum_required(VERSION 3.28)
project(modules LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 23)

# This library has no declcall, and is not lowered.
add_library(units)
target_sources(units PUBLIC FILE_SET CXX_MODULES FILES units.cppm)

add_executable(modules main.cpp)
target_sources(modules PRIVATE FILE_SET CXX_MODULES FILES labels.cppm)
target_link_libraries(modules PRIVATE units)

find_package(declcall-lower CONFIG REQUIRED)
declcall_lower(TARGETS modules)
