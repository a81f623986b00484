include(CMakeFindDependencyMacro)
find_dependency(declcall-lower)
include("${CMAKE_CURRENT_LIST_DIR}/describe-targets.cmake")
