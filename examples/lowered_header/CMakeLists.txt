# The user of a header that its author lowers once. With an installed copy, it needs no tool.
#
#   cmake -S . -B build && cmake --build build && build/lowered_header
#
# It takes an installed copy of the library if CMAKE_PREFIX_PATH leads to one.
cmake_minimum_required(VERSION 3.21)
project(lowered_header LANGUAGES CXX)

find_package(units CONFIG QUIET)
if(NOT units_FOUND)
  add_subdirectory(units)
endif()

add_executable(lowered_header main.cpp)
target_link_libraries(lowered_header PRIVATE units::units)
