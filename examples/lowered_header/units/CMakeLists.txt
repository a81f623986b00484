#   cmake -S . -B build && cmake --build build && cmake --install build --prefix PREFIX
cmake_minimum_required(VERSION 3.21)
project(units LANGUAGES CXX)

find_package(declcall-lower CONFIG REQUIRED)

# The input has a relative name, since the output's #line directives repeat it.
set(lowered "${PROJECT_BINARY_DIR}/include/units.hpp")
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/include")
add_custom_command(OUTPUT "${lowered}"
  COMMAND declcall-lower::tool units.hpp -o "${lowered}" --compiler "${CMAKE_CXX_COMPILER}"
  DEPENDS units.hpp
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  VERBATIM)
add_custom_target(units_header ALL DEPENDS "${lowered}")

add_library(units INTERFACE)
add_library(units::units ALIAS units)
add_dependencies(units units_header)
target_include_directories(units INTERFACE "$<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>")
target_compile_features(units INTERFACE cxx_std_23)

install(TARGETS units EXPORT units-config INCLUDES DESTINATION include)
install(FILES "${lowered}" DESTINATION include)
install(EXPORT units-config NAMESPACE units:: DESTINATION share/cmake/units)
