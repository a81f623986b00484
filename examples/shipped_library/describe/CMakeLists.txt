#   cmake -S . -B build && cmake --install build --prefix PREFIX
cmake_minimum_required(VERSION 3.21)
project(describe LANGUAGES NONE)

add_library(describe INTERFACE)
add_library(describe::describe ALIAS describe)
target_include_directories(describe INTERFACE "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")

# Each target that links the library is lowered, here or in the project that finds it.
find_package(declcall-lower CONFIG REQUIRED)
declcall_lower(TARGETS describe)

install(TARGETS describe EXPORT describe-targets INCLUDES DESTINATION include)
install(DIRECTORY include/ DESTINATION include)
install(EXPORT describe-targets NAMESPACE describe:: DESTINATION share/cmake/describe)
install(FILES describe-config.cmake DESTINATION share/cmake/describe)
