# Lowering for generators that ignore compiler launchers.
#
# A helper target lowers each source once for each configuration. Xcode allows no sources that vary
# by configuration, so the target compiles a stub that finds the right text on its include path.

# The targets that `target` links or waits for, at any depth.
function(_declcall_prerequisites target result)
  set(found "")
  set(pending "${target}")
  while(NOT pending STREQUAL "")
    list(POP_FRONT pending current)
    foreach(property LINK_LIBRARIES INTERFACE_LINK_LIBRARIES MANUALLY_ADDED_DEPENDENCIES)
      get_property(items TARGET "${current}" PROPERTY ${property})
      string(REGEX MATCHALL "[A-Za-z0-9_.+-]+(::[A-Za-z0-9_.+-]+)*" names "${items}")
      foreach(name IN LISTS names)
        if(TARGET "${name}")
          get_property(name TARGET "${name}" PROPERTY NAME)
          if(TARGET "${name}" AND NOT name IN_LIST found)
            list(APPEND found "${name}")
            list(APPEND pending "${name}")
          endif()
        endif()
      endforeach()
    endforeach()
  endwhile()
  set(${result} "${found}" PARENT_SCOPE)
endfunction()

# Sets `path` for an entry of the target's SOURCES, and `is_cxx` if it is C++ of the user.
function(_declcall_find_source target entry)
  get_property(home TARGET "${target}" PROPERTY SOURCE_DIR)
  get_property(binary_home TARGET "${target}" PROPERTY BINARY_DIR)
  cmake_path(ABSOLUTE_PATH entry BASE_DIRECTORY "${home}" NORMALIZE OUTPUT_VARIABLE path)
  if(NOT EXISTS "${path}")
    cmake_path(ABSOLUTE_PATH entry BASE_DIRECTORY "${binary_home}" NORMALIZE OUTPUT_VARIABLE path)
  endif()
  get_property(language SOURCE "${path}" TARGET_DIRECTORY "${target}" PROPERTY LANGUAGE)
  get_property(is_header SOURCE "${path}" TARGET_DIRECTORY "${target}" PROPERTY HEADER_FILE_ONLY)
  get_property(is_hidden SOURCE "${path}" TARGET_DIRECTORY "${target}" PROPERTY _DECLCALL_IS_HIDDEN)
  get_property(is_stub SOURCE "${path}" TARGET_DIRECTORY "${target}" PROPERTY _DECLCALL_IS_STUB)
  set(path "${path}" PARENT_SCOPE)
  set(is_cxx FALSE PARENT_SCOPE)
  if(language STREQUAL "CXX" AND (is_hidden OR NOT is_header) AND NOT is_stub
     AND NOT path MATCHES "\\.(cppm|ixx|mm|M)$")
    set(is_cxx TRUE PARENT_SCOPE)
  endif()
endfunction()

# Sets `folder` to that of the target's own files, and `digest` to the name of a source among them.
function(_declcall_place target path)
  get_property(home TARGET "${target}" PROPERTY BINARY_DIR)
  set(folder "${home}/CMakeFiles/${target}.declcall" PARENT_SCOPE)
  string(SHA1 digest "${path}")
  string(SUBSTRING "${digest}" 0 8 digest)
  set(digest "${digest}" PARENT_SCOPE)
endfunction()

# Writes a file that includes `included` and is compiled as `path` would be, and sets `stub`.
function(_declcall_add_stub target path included)
  _declcall_place("${target}" "${path}")
  cmake_path(GET path FILENAME name)
  # Only the original has its name, or a debugger would ask which file is meant.
  set(stub "${folder}/${digest}/${name}.stub.cpp")
  file(CONFIGURE OUTPUT "${stub}" CONTENT [[#include "@included@"
]] @ONLY)
  foreach(property COMPILE_DEFINITIONS COMPILE_FLAGS COMPILE_OPTIONS INCLUDE_DIRECTORIES
                   OBJECT_DEPENDS SKIP_PRECOMPILE_HEADERS SKIP_UNITY_BUILD_INCLUSION)
    get_property(value SOURCE "${path}" TARGET_DIRECTORY "${target}" PROPERTY ${property})
    if(NOT "${value}" STREQUAL "")
      set_property(SOURCE "${stub}" TARGET_DIRECTORY "${target}" PROPERTY ${property} "${value}")
    endif()
  endforeach()
  set_source_files_properties("${stub}" TARGET_DIRECTORY "${target}" PROPERTIES
    LANGUAGE CXX SKIP_AUTOGEN ON _DECLCALL_IS_STUB ON)
  set(stub "${stub}" PARENT_SCOPE)
endfunction()

# Adds the command that lowers `source`, and sets `stub` and `lowered`. `path` names the source and
# has its properties; the two differ only where `source` is a generator expression. The caller has
# set `description` and `precompiled_headers` for the target. Further arguments are prerequisites.
function(_declcall_add_command target path source)
  _declcall_place("${target}" "${path}")
  set(unit "declcall-lowered/${digest}.inc")
  set(lowered "${folder}/for-$<CONFIG>/${unit}")
  _declcall_add_stub("${target}" "${path}" "${unit}")
  # A lowered file has its own copy of each header that changed, so it must be compiled alone.
  set_source_files_properties("${stub}" TARGET_DIRECTORY "${target}" PROPERTIES
    SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)

  _declcall_describe_source("${target}" "${path}" "${description}" "${precompiled_headers}")
  set(described "${folder}/${digest}/for-$<CONFIG>.txt")
  file(GENERATE OUTPUT "${described}" CONTENT "source ${source}\noutput ${lowered}\n${description}"
    CONDITION "$<COMPILE_LANGUAGE:CXX>" TARGET "${target}")

  get_property(launch GLOBAL PROPERTY _DECLCALL_LAUNCH)
  get_property(depends SOURCE "${path}" TARGET_DIRECTORY "${target}" PROPERTY OBJECT_DEPENDS)
  get_property(working_directory TARGET "${target}" PROPERTY BINARY_DIR)
  if(CMAKE_GENERATOR MATCHES "Ninja")
    set(working_directory "${CMAKE_BINARY_DIR}")
  endif()
  cmake_path(GET path FILENAME name)
  # The options are known only at the end of the project, since a later library may add some.
  add_custom_command(OUTPUT "${lowered}"
    COMMAND "${launch}" "$<GENEX_EVAL:$<TARGET_PROPERTY:${target},_DECLCALL_OPTIONS>>"
            --cmake-custom-command "${described}"
    DEPENDS "${source}" "${described}" ${ARGN} ${depends}
    DEPFILE "${lowered}.d"
    WORKING_DIRECTORY "${working_directory}"
    COMMENT "Lowering declcall in ${name} for ${target}"
    COMMAND_EXPAND_LISTS VERBATIM)
  set(stub "${stub}" PARENT_SCOPE)
  set(lowered "${lowered}" PARENT_SCOPE)
endfunction()

# Lowers the sources that the target has gained since the last call for it.
function(_declcall_use_custom_commands target)
  _declcall_prerequisites("${target}" prerequisites)
  _declcall_describe_target("${target}" "${prerequisites}")
  _declcall_has_autogen("${target}" has_autogen)

  # An entry with a generator expression, which may span several items, has no file name yet.
  get_property(entries TARGET "${target}" PROPERTY SOURCES)
  string(GENEX_STRIP "${entries}" plain_entries)
  set(needed "")
  foreach(entry IN LISTS plain_entries)
    _declcall_find_source("${target}" "${entry}")
    get_property(is_generated SOURCE "${path}" TARGET_DIRECTORY "${target}" PROPERTY GENERATED)
    if(is_generated AND NOT is_cxx)
      list(APPEND needed "${path}")
    endif()
  endforeach()
  if(has_autogen)
    list(APPEND needed "$<TARGET_NAME_IF_EXISTS:${target}_autogen>")
  endif()

  set(sources "")
  set(outputs "")
  set(originals "")
  foreach(entry IN LISTS entries)
    set(is_cxx FALSE)
    if(entry IN_LIST plain_entries)
      _declcall_find_source("${target}" "${entry}")
    endif()
    if(NOT is_cxx)
      list(APPEND sources "${entry}")
      continue()
    endif()
    set(taken SOURCE "${path}" TARGET_DIRECTORY "${target}" PROPERTY _DECLCALL_IS_TAKEN_BY_${target})
    get_property(is_taken ${taken})
    if(has_autogen)
      list(APPEND sources "${entry}")
    endif()
    if(NOT is_taken)
      set_property(${taken} ON)
      _declcall_add_command("${target}" "${path}" "${path}" ${needed})
      list(APPEND originals "${path}")
      list(APPEND sources "${stub}")
      list(APPEND outputs "${lowered}")
      if(has_autogen)
        _declcall_hide_source("${target}" "${path}")
      endif()
    endif()
  endforeach()

  get_property(helpers TARGET "${target}" PROPERTY _DECLCALL_HELPERS)
  get_property(has_moc TARGET "${target}" PROPERTY AUTOMOC)
  _declcall_place("${target}" "")
  if(has_moc AND NOT helpers)
    _declcall_take_mocs("${target}" mocs)
    _declcall_add_command("${target}" "${folder}/mocs_compilation.cpp" "${mocs}" ${needed})
    list(APPEND sources "${stub}")
    list(APPEND outputs "${lowered}")
  endif()

  if(NOT outputs STREQUAL "")
    set_property(TARGET "${target}" PROPERTY SOURCES "${sources}")
    _declcall_add_helper("${target}" "${folder}" "${outputs}" "${originals}")
  endif()
  _declcall_order_helpers("${target}" "${prerequisites}")
endfunction()

function(_declcall_add_helper target folder outputs originals)
  get_property(helpers TARGET "${target}" PROPERTY _DECLCALL_HELPERS)
  list(LENGTH helpers count)
  set(helper "${target}_declcall")
  if(count EQUAL 0)
    set_property(TARGET "${target}" APPEND PROPERTY INCLUDE_DIRECTORIES "${folder}/for-$<CONFIG>")
  else()
    string(APPEND helper "_${count}")
  endif()
  add_custom_target("${helper}" DEPENDS ${outputs} SOURCES ${originals})
  add_dependencies("${target}" "${helper}")
  set_property(TARGET "${target}" APPEND PROPERTY _DECLCALL_HELPERS "${helper}")
endfunction()

# The lowering waits for all that the target does, since any of that may write a header.
function(_declcall_order_helpers target prerequisites)
  get_property(helpers TARGET "${target}" PROPERTY _DECLCALL_HELPERS)
  if(NOT helpers)
    return()
  endif()
  list(REMOVE_ITEM prerequisites ${helpers})
  set(built "")
  foreach(other IN LISTS prerequisites)
    # Static libraries may link each other, and a helper must stay out of such a cycle.
    _declcall_prerequisites("${other}" further)
    if(NOT target IN_LIST further)
      foreach(helper IN LISTS helpers)
        add_dependencies("${helper}" "${other}")
      endforeach()
      get_property(is_imported TARGET "${other}" PROPERTY IMPORTED)
      if(NOT is_imported)
        list(APPEND built "${other}")
      endif()
    endif()
  endforeach()
  _declcall_has_autogen("${target}" has_autogen)
  if(has_autogen)
    _declcall_order_autogen("${target}" "${built}")
  endif()
endfunction()
