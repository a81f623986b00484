# Describes a compilation to the custom command that lowers its source, in lines of `key value`.

# Adds a line to `description` for each item of the list that an expression gives.
function(_declcall_describe key expression)
  set(description "${description}${key} $<JOIN:${expression},\n${key} >\n" PARENT_SCOPE)
endfunction()

# Adds one line of plain text, in which nothing is evaluated.
function(_declcall_describe_text key text)
  string(REPLACE "$<" "$<1:$><" text "${text}")
  string(REPLACE "\n" " " text "${text}")
  set(description "${description}${key} ${text}\n" PARENT_SCOPE)
endfunction()

function(_declcall_describe_each key items)
  foreach(item IN LISTS items)
    _declcall_describe_text("${key}" "${item}")
  endforeach()
  set(description "${description}" PARENT_SCOPE)
endfunction()

# Sets `result` to an expression for a property of a source. Inside another expression its text
# would end at a comma or a `>`, so it is handed over in a property of the target.
function(_declcall_source_property target path property result)
  get_property(value SOURCE "${path}" TARGET_DIRECTORY "${target}" PROPERTY ${property})
  set(${result} "" PARENT_SCOPE)
  if(NOT "${value}" STREQUAL "")
    string(SHA1 digest "${path}")
    set(holder "_DECLCALL_${property}_${digest}")
    set_property(TARGET "${target}" PROPERTY ${holder} "${value}")
    set(${result} "$<TARGET_GENEX_EVAL:${target},$<TARGET_PROPERTY:${target},${holder}>>"
      PARENT_SCOPE)
  endif()
endfunction()

# Sets `description` for one source, given the two results of `_declcall_describe_target`.
function(_declcall_describe_source target path target_description precompiled_headers)
  foreach(property COMPILE_DEFINITIONS COMPILE_FLAGS COMPILE_OPTIONS INCLUDE_DIRECTORIES)
    _declcall_source_property("${target}" "${path}" ${property} own_${property})
  endforeach()
  set(description "")
  _declcall_describe(include "${own_INCLUDE_DIRECTORIES}")
  string(APPEND description "${target_description}" "source-flags ${own_COMPILE_FLAGS}\n")
  _declcall_describe(define "${own_COMPILE_DEFINITIONS}")
  _declcall_describe(source-option "${own_COMPILE_OPTIONS}")
  get_property(skips SOURCE "${path}" TARGET_DIRECTORY "${target}" PROPERTY SKIP_PRECOMPILE_HEADERS)
  if(NOT skips)
    string(APPEND description "${precompiled_headers}")
  endif()
  set(description "${description}" PARENT_SCOPE)
endfunction()

# Sets `description` to what all the target's C++ files are compiled with, and
# `precompiled_headers` to the lines for those that do not skip them.
function(_declcall_describe_target target prerequisites)
  get_property(home TARGET "${target}" PROPERTY SOURCE_DIR)
  get_property(binary_home TARGET "${target}" PROPERTY BINARY_DIR)
  # The directory that does the work may have other values, or no C++ at all.
  foreach(name BUILD_TYPE INCLUDE_CURRENT_DIR OSX_SYSROOT SYSROOT SYSROOT_COMPILE CXX_FLAGS
               CXX_COMPILER CXX_COMPILER_ARG1 CXX_COMPILER_TARGET CXX_COMPILER_EXTERNAL_TOOLCHAIN
               CXX_COMPILE_OPTIONS_TARGET CXX_COMPILE_OPTIONS_EXTERNAL_TOOLCHAIN
               CXX_COMPILE_OPTIONS_PIC CXX_COMPILE_OPTIONS_PIE CXX_STANDARD_DEFAULT
               CXX_STANDARD_INCLUDE_DIRECTORIES CXX_IMPLICIT_INCLUDE_DIRECTORIES)
    get_directory_property(CMAKE_${name} DIRECTORY "${binary_home}" DEFINITION CMAKE_${name})
  endforeach()
  foreach(name TYPE DEFINE_SYMBOL ENABLE_EXPORTS POSITION_INDEPENDENT_CODE CXX_EXTENSIONS
               COMPILE_FLAGS DISABLE_PRECOMPILE_HEADERS PRECOMPILE_HEADERS_REUSE_FROM)
    get_property(value TARGET "${target}" PROPERTY ${name})
    set(own_${name} "${value}")
  endforeach()
  set(description "")

  _declcall_describe_text(compiler "${CMAKE_CXX_COMPILER}")
  _declcall_describe_text(compiler-words "${CMAKE_CXX_COMPILER_ARG1}")
  foreach(name TARGET EXTERNAL_TOOLCHAIN)
    if(CMAKE_CXX_COMPILER_${name} AND CMAKE_CXX_COMPILE_OPTIONS_${name})
      _declcall_describe_text(toolchain
        "${CMAKE_CXX_COMPILE_OPTIONS_${name}}${CMAKE_CXX_COMPILER_${name}}")
    endif()
  endforeach()
  foreach(root IN ITEMS "${CMAKE_OSX_SYSROOT}" "${CMAKE_SYSROOT}" "${CMAKE_SYSROOT_COMPILE}")
    if(IS_ABSOLUTE "${root}")
      _declcall_describe_text(toolchain "--sysroot=${root}")
    endif()
  endforeach()

  _declcall_describe(define "$<TARGET_PROPERTY:${target},COMPILE_DEFINITIONS>")
  if(own_TYPE MATCHES "SHARED|MODULE" OR own_ENABLE_EXPORTS)
    if(NOT own_DEFINE_SYMBOL)
      string(MAKE_C_IDENTIFIER "${target}_EXPORTS" own_DEFINE_SYMBOL)
    endif()
    _declcall_describe_text(define "${own_DEFINE_SYMBOL}")
  endif()
  if(CMAKE_GENERATOR MATCHES "Multi-Config|Visual Studio")
    _declcall_describe(define "CMAKE_INTDIR=\"$<CONFIG>\"")
  endif()

  if(CMAKE_INCLUDE_CURRENT_DIR)
    _declcall_describe_text(include "${binary_home}")
    _declcall_describe_text(include "${home}")
  endif()
  _declcall_describe(include "$<TARGET_PROPERTY:${target},INCLUDE_DIRECTORIES>")
  _declcall_describe_each(include "${CMAKE_CXX_STANDARD_INCLUDE_DIRECTORIES}")
  _declcall_describe_each(system "${CMAKE_CXX_STANDARD_INCLUDE_DIRECTORIES}")
  _declcall_describe_each(implicit "${CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES}")
  foreach(other IN LISTS target prerequisites)
    _declcall_describe(system "$<TARGET_PROPERTY:${other},INTERFACE_SYSTEM_INCLUDE_DIRECTORIES>")
    get_property(is_imported TARGET "${other}" PROPERTY IMPORTED)
    get_property(is_system TARGET "${other}" PROPERTY SYSTEM)
    if(is_imported OR is_system)
      _declcall_describe(system "$<TARGET_PROPERTY:${other},INTERFACE_INCLUDE_DIRECTORIES>")
    endif()
  endforeach()

  _declcall_describe_text(language-flags "${CMAKE_CXX_FLAGS}")
  set(configurations ${CMAKE_CONFIGURATION_TYPES} ${CMAKE_BUILD_TYPE})
  list(REMOVE_DUPLICATES configurations)
  foreach(configuration IN LISTS configurations)
    string(TOUPPER "CMAKE_CXX_FLAGS_${configuration}" name)
    get_directory_property(flags DIRECTORY "${binary_home}" DEFINITION ${name})
    _declcall_describe_text(
      "$<$<CONFIG:${configuration}>:language-flags>" "${flags}")
  endforeach()
  if(own_POSITION_INDEPENDENT_CODE AND own_TYPE STREQUAL "EXECUTABLE")
    _declcall_describe_each(language-flags "${CMAKE_CXX_COMPILE_OPTIONS_PIE}")
  elseif(own_POSITION_INDEPENDENT_CODE)
    _declcall_describe_each(language-flags "${CMAKE_CXX_COMPILE_OPTIONS_PIC}")
  endif()

  _declcall_describe_text(default-standard "${CMAKE_CXX_STANDARD_DEFAULT}")
  _declcall_describe(standard "$<TARGET_PROPERTY:${target},CXX_STANDARD>")
  _declcall_describe(feature "$<TARGET_PROPERTY:${target},COMPILE_FEATURES>")
  set(dialect EXTENSION)
  if(NOT own_CXX_EXTENSIONS STREQUAL "" AND NOT own_CXX_EXTENSIONS)
    set(dialect STANDARD)
  endif()
  foreach(year 98 11 14 17 20 23 26)
    get_directory_property(flags DIRECTORY "${binary_home}"
      DEFINITION CMAKE_CXX${year}_${dialect}_COMPILE_OPTION)
    _declcall_describe_each(standard-${year} "${flags}")
  endforeach()

  _declcall_describe_text(target-flags "${own_COMPILE_FLAGS}")
  _declcall_describe(target-option "$<TARGET_PROPERTY:${target},COMPILE_OPTIONS>")
  set(description "${description}" PARENT_SCOPE)

  set(description "")
  if(NOT own_DISABLE_PRECOMPILE_HEADERS)
    foreach(owner IN LISTS target own_PRECOMPILE_HEADERS_REUSE_FROM)
      _declcall_describe(header "$<TARGET_PROPERTY:${owner},PRECOMPILE_HEADERS>")
    endforeach()
  endif()
  set(precompiled_headers "${description}" PARENT_SCOPE)
endfunction()
