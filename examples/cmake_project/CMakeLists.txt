# With the folder that holds declcall-lower on PATH:
#
#   cmake -S . -B build && cmake --build build && build/cmake_project
cmake_minimum_required(VERSION 3.21)
project(cmake_project LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 23)

add_subdirectory(ledger)
add_executable(cmake_project main.cpp)
target_link_libraries(cmake_project PRIVATE ledger)

# These two lines are all that declcall adds. Name each target whose sources or headers use it.
find_package(declcall-lower CONFIG REQUIRED)
declcall_lower(TARGETS cmake_project ledger)
