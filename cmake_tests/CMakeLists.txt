# Lowers, compiles and runs every conformance case and example, once with each compiler,
# and some also with link-time optimization, for aarch64, under the sanitizers, with libc++
# and in earlier standards.
cmake_minimum_required(VERSION 3.20)
project(declcall_lower_tests LANGUAGES NONE)
enable_testing()

get_filename_component(root "${CMAKE_CURRENT_SOURCE_DIR}" DIRECTORY)

set(DECLCALL_OPTIMIZATION "-O2" CACHE STRING "Flags for every lowering and compilation")
option(DECLCALL_ALL_VARIANTS "Run every case sanitized and with libc++" OFF)
find_program(DECLCALL_LOWER declcall-lower HINTS "${root}/.venv/bin" REQUIRED)
find_program(DECLCALL_GCC g++)
find_program(DECLCALL_CLANG NAMES clang++-19 clang++-22 clang++)
# The current releases, which scripts/get-compilers installs.
find_program(DECLCALL_NEW_GCC NAMES $ENV{GXX_NEW} g++-16 "${root}/build/compilers/gcc/bin/g++")
find_program(DECLCALL_NEW_CLANG
  NAMES $ENV{CLANGXX_NEW} clang++-23 "${root}/build/compilers/clang/bin/clang++")
find_program(DECLCALL_AARCH64_GCC aarch64-linux-gnu-g++)
find_program(DECLCALL_AARCH64_EMULATOR qemu-aarch64)
get_filename_component(tool_folder "${DECLCALL_LOWER}" DIRECTORY)
find_program(DECLCALL_PYTHON python3 HINTS "${tool_folder}" REQUIRED)

# The cases that generate code to run, and those that name the library's own functions.
set(sanitized_by_default "^virtual/|^core/hidden_friends")
set(with_libcxx_by_default "^(core|templates)/.*std")
# The cases whose output has nothing that the others' has not.
set(lowered_once_by_default "^(compiler-view|cxx26|generic-code|real-code)/")
# The cases that also run in an earlier standard.
set(in_cxx17_with_gcc
  core/hidden_friend_templates generic-code/generic_lambda_uses_outer_variable
  real-code/overloads_with_an_undeduced_parameter templates/many_unnameable virtual/beyond_forwarding)
set(in_cxx17_with_clang
  core/hidden_friend_by_value core/member_overloads templates/in_function_signature
  templates/unnameable_types virtual/private_and_protected)
set(in_cxx20_with_gcc generic-code/consteval_callee templates/concept_needs_a_function)
set(in_cxx20_with_clang virtual/constant_evaluation unified-call/member_or_free)

# Further arguments go to run_case.py.
function(add_run name path label compiler flags)
  add_test(
    NAME "${name}/${label}"
    COMMAND "${DECLCALL_PYTHON}" "${CMAKE_CURRENT_SOURCE_DIR}/run_case.py" "${path}"
            "--tool=${DECLCALL_LOWER}" "--cmake=${CMAKE_COMMAND}" "--compiler=${compiler}"
            "--flags=${DECLCALL_OPTIMIZATION} ${flags}" ${ARGN})
  set_tests_properties("${name}/${label}" PROPERTIES
    LABELS "${label}"
    SKIP_RETURN_CODE 77
    TIMEOUT 300
    ENVIRONMENT "XDG_CACHE_HOME=${CMAKE_CURRENT_BINARY_DIR}/cache")
endfunction()

function(add_case name path)
  # With one compiler, the output must pass unchanged through a second lowering.
  set(again "")
  if(DECLCALL_ALL_VARIANTS OR NOT name MATCHES "${lowered_once_by_default}")
    set(again --again)
  endif()
  add_run("${name}" "${path}" gcc "${DECLCALL_GCC}" "" ${again})
  add_run("${name}" "${path}" clang "${DECLCALL_CLANG}" "")
  add_run("${name}" "${path}" new-gcc "${DECLCALL_NEW_GCC}" "")
  add_run("${name}" "${path}" new-clang "${DECLCALL_NEW_CLANG}" "")
  if(name MATCHES "^virtual/")
    add_run("${name}" "${path}" gcc-lto "${DECLCALL_GCC}" -flto --needs-runtime)
    add_run("${name}" "${path}" new-gcc-lto "${DECLCALL_NEW_GCC}" -flto --needs-runtime)
    add_run("${name}" "${path}" clang-lto "${DECLCALL_CLANG}" -flto --needs-runtime)
    # ARM keeps the virtual bit of a member pointer in the adjustment.
    add_run("${name}" "${path}" aarch64 "${DECLCALL_AARCH64_GCC}" -static
            "--emulator=${DECLCALL_AARCH64_EMULATOR}")
  endif()
  foreach(year 17 20)
    set(chosen ${in_cxx${year}_with_gcc} ${in_cxx${year}_with_clang})
    foreach(family gcc clang)
      string(TOUPPER "${family}" upper)
      if(name IN_LIST in_cxx${year}_with_${family} OR (DECLCALL_ALL_VARIANTS AND name IN_LIST chosen))
        add_run("${name}" "${path}" ${family}-cxx${year} "${DECLCALL_${upper}}" -std=c++${year})
      endif()
    endforeach()
  endforeach()
  if(DECLCALL_ALL_VARIANTS OR name MATCHES "${sanitized_by_default}")
    add_run("${name}" "${path}" sanitizers "${DECLCALL_CLANG}"
            "-fsanitize=address,undefined -fno-sanitize-recover=all" --needs-runtime)
  endif()
  if(DECLCALL_ALL_VARIANTS OR name MATCHES "${with_libcxx_by_default}")
    add_run("${name}" "${path}" libcxx "${DECLCALL_CLANG}" -stdlib=libc++ --needs-runtime)
  endif()
endfunction()

# A case is a .cpp file, or a folder with a main.cpp or a CMakeLists.txt.
# Any other folder holds more cases.
function(add_cases prefix folder)
  file(GLOB entries RELATIVE "${folder}" CONFIGURE_DEPENDS "${folder}/*")
  foreach(entry IN LISTS entries)
    set(path "${folder}/${entry}")
    if("${prefix}${entry}" STREQUAL "examples/modules")
      # Only the current compilers can build it, which tests/test_modules.py has them do.
    elseif(entry MATCHES "^(.*)\\.cpp$")
      add_case("${prefix}${CMAKE_MATCH_1}" "${path}")
    elseif(EXISTS "${path}/main.cpp" OR EXISTS "${path}/CMakeLists.txt")
      add_case("${prefix}${entry}" "${path}")
    elseif(IS_DIRECTORY "${path}")
      add_cases("${prefix}${entry}/" "${path}")
    endif()
  endforeach()
endfunction()

add_cases("" "${root}/tests/conformance")
add_cases("examples/" "${root}/examples")
