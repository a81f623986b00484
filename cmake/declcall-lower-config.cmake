# The CMake package of declcall-lower. Its interface is one function and one option:
#
#   declcall_lower(TARGETS target... [ENABLE extension...])
#   DECLCALL_LOWER_CUSTOM_COMMANDS

if(CMAKE_VERSION VERSION_LESS 3.21)
  set(declcall-lower_FOUND FALSE)
  set(declcall-lower_NOT_FOUND_MESSAGE "declcall-lower needs CMake 3.21 or later.")
  return()
endif()
cmake_policy(VERSION 3.21...3.25)

unset(_declcall_launch)
find_program(_declcall_launch declcall-launch
  HINTS "${CMAKE_CURRENT_LIST_DIR}/../../../bin" NO_CACHE NO_CMAKE_FIND_ROOT_PATH)
if(NOT _declcall_launch)
  set(declcall-lower_FOUND FALSE)
  set(declcall-lower_NOT_FOUND_MESSAGE
    "declcall-launch is neither beside this package nor on PATH: reinstall declcall-lower.")
  return()
endif()
set_property(GLOBAL PROPERTY _DECLCALL_LAUNCH "${_declcall_launch}")
unset(_declcall_launch)

option(DECLCALL_LOWER_CUSTOM_COMMANDS
  "Lower in custom commands, also where the generator could use a compiler launcher" OFF)

include("${CMAKE_CURRENT_LIST_DIR}/declcall-lower-custom-commands.cmake")

function(declcall_lower)
  cmake_parse_arguments(PARSE_ARGV 0 given "" "" "TARGETS;ENABLE")
  if(DEFINED given_UNPARSED_ARGUMENTS OR given_KEYWORDS_MISSING_VALUES OR NOT DEFINED given_TARGETS)
    message(FATAL_ERROR "usage: declcall_lower(TARGETS target... [ENABLE extension...])")
  endif()
  _declcall_check_compiler()
  list(TRANSFORM given_ENABLE PREPEND "--enable=")
  _declcall_check_options(${given_ENABLE})

  foreach(target IN LISTS given_TARGETS)
    _declcall_check_target(target)
    set_property(TARGET "${target}" APPEND PROPERTY _DECLCALL_OPTIONS ${given_ENABLE})
    get_property(is_scheduled TARGET "${target}" PROPERTY _DECLCALL_IS_SCHEDULED)
    if(is_scheduled)
      continue()
    endif()
    set_property(TARGET "${target}" PROPERTY _DECLCALL_IS_SCHEDULED TRUE)

    # The work waits, so that it sees the sources and launchers that are set after this call.
    if(DECLCALL_LOWER_CUSTOM_COMMANDS OR NOT CMAKE_GENERATOR MATCHES "Ninja|Makefiles|WMake")
      set(way _declcall_use_custom_commands)
      _declcall_open_directory_of("${target}" directory)
    else()
      set(way _declcall_use_launcher)
      set(directory "${CMAKE_SOURCE_DIR}")
    endif()
    # A deferred call reads variables when it runs.
    cmake_language(EVAL CODE
      "cmake_language(DEFER DIRECTORY \"\${directory}\" CALL ${way} [[${target}]])")
  endforeach()
endfunction()

function(_declcall_check_compiler)
  if(NOT CMAKE_CXX_COMPILER_LOADED)
    message(FATAL_ERROR "declcall_lower() needs the CXX language: name it in project()")
  endif()
  if(NOT CMAKE_CXX_COMPILER_ID MATCHES "^(GNU|.*Clang|IntelLLVM)$"
     OR CMAKE_CXX_COMPILER_FRONTEND_VARIANT STREQUAL "MSVC")
    message(FATAL_ERROR
      "declcall_lower(): the compiler ${CMAKE_CXX_COMPILER_ID} (${CMAKE_CXX_COMPILER}) is not "
      "supported: use GCC, or Clang with its GCC-style command line")
  endif()
endfunction()

# The launcher knows the extensions, and checks its options before it runs any command.
function(_declcall_check_options)
  if(ARGC EQUAL 0)
    return()
  endif()
  get_property(launch GLOBAL PROPERTY _DECLCALL_LAUNCH)
  execute_process(COMMAND "${launch}" ${ARGN} "${CMAKE_COMMAND}" -E true
    RESULT_VARIABLE status ERROR_VARIABLE messages)
  if(NOT status EQUAL 0)
    string(REGEX REPLACE "^declcall-lower: error: ([^\n]*).*" "\\1" messages "${messages}")
    message(FATAL_ERROR "declcall_lower(): ${messages}")
  endif()
endfunction()

# Replaces an alias in `variable` by its target.
function(_declcall_check_target variable)
  set(name "${${variable}}")
  if(NOT TARGET "${name}")
    message(FATAL_ERROR "declcall_lower(): '${name}' is not a target; call it after making that")
  endif()
  get_property(type TARGET "${name}" PROPERTY TYPE)
  get_property(is_imported TARGET "${name}" PROPERTY IMPORTED)
  if(is_imported OR NOT type MATCHES "^(EXECUTABLE|(STATIC|SHARED|MODULE|OBJECT)_LIBRARY)$")
    message(FATAL_ERROR
      "declcall_lower(): '${name}' compiles nothing; name the targets that use its headers")
  endif()
  get_property(name TARGET "${name}" PROPERTY NAME)
  set(${variable} "${name}" PARENT_SCOPE)
endfunction()

# Lowered code has requires-expressions, so a target below C++20 is raised.
function(_declcall_require_standard target)
  get_property(standard TARGET "${target}" PROPERTY CXX_STANDARD)
  get_property(features TARGET "${target}" PROPERTY COMPILE_FEATURES)
  if(NOT "${standard};${features}" MATCHES "(^|cxx_std_)2[0-9]")
    set_property(TARGET "${target}" APPEND PROPERTY COMPILE_FEATURES cxx_std_23)
  endif()
endfunction()

function(_declcall_use_launcher target)
  _declcall_require_standard("${target}")
  get_property(launch GLOBAL PROPERTY _DECLCALL_LAUNCH)
  get_property(options TARGET "${target}" PROPERTY _DECLCALL_OPTIONS)
  get_property(others TARGET "${target}" PROPERTY CXX_COMPILER_LAUNCHER)
  set_property(TARGET "${target}" PROPERTY CXX_COMPILER_LAUNCHER "${launch}" ${options} ${others})
endfunction()
