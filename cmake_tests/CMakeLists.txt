# Lowers, compiles and runs every conformance case and example, once with each compiler.
cmake_minimum_required(VERSION 3.20)
project(declcall_lower_tests LANGUAGES NONE)
enable_testing()

get_filename_component(root "${CMAKE_CURRENT_SOURCE_DIR}" DIRECTORY)

set(DECLCALL_OPTIMIZATION "-O2" CACHE STRING "Flags for every lowering and compilation")
find_program(DECLCALL_LOWER declcall-lower HINTS "${root}/.venv/bin" REQUIRED)
find_program(DECLCALL_GCC g++)
find_program(DECLCALL_CLANG NAMES clang++-19 clang++-22 clang++)
get_filename_component(tool_folder "${DECLCALL_LOWER}" DIRECTORY)
find_program(DECLCALL_PYTHON python3 HINTS "${tool_folder}" REQUIRED)

function(add_case name path)
  foreach(family gcc clang)
    string(TOUPPER "DECLCALL_${family}" compiler)
    add_test(
      NAME "${name}/${family}"
      COMMAND "${DECLCALL_PYTHON}" "${CMAKE_CURRENT_SOURCE_DIR}/run_case.py" "${path}"
              "--tool=${DECLCALL_LOWER}" "--compiler=${${compiler}}"
              "--flags=${DECLCALL_OPTIMIZATION}")
    set_tests_properties("${name}/${family}" PROPERTIES
      LABELS "${family}"
      SKIP_RETURN_CODE 77
      TIMEOUT 300
      ENVIRONMENT "XDG_CACHE_HOME=${CMAKE_CURRENT_BINARY_DIR}/cache")
  endforeach()
endfunction()

# A case is a .cpp file, or a folder with a main.cpp. Any other folder holds more cases.
function(add_cases prefix folder)
  file(GLOB entries RELATIVE "${folder}" CONFIGURE_DEPENDS "${folder}/*")
  foreach(entry IN LISTS entries)
    set(path "${folder}/${entry}")
    if(entry MATCHES "^(.*)\\.cpp$")
      add_case("${prefix}${CMAKE_MATCH_1}" "${path}")
    elseif(EXISTS "${path}/main.cpp")
      add_case("${prefix}${entry}" "${path}")
    elseif(IS_DIRECTORY "${path}")
      add_cases("${prefix}${entry}/" "${path}")
    endif()
  endforeach()
endfunction()

add_cases("" "${root}/tests/conformance")
add_cases("programs/" "${root}/tests/programs")
add_cases("examples/" "${root}/examples")
