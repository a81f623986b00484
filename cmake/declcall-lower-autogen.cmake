# Custom commands for a target with Qt's AUTOMOC or AUTOUIC.
#
# Those tools scan the target's sources, so the originals stay in it, hidden from the compiler. They
# run ahead of the lowering, which reads what they write. The file in which AUTOMOC gathers its
# output includes the user's headers, so it is lowered too.

function(_declcall_has_autogen target result)
  get_property(has_moc TARGET "${target}" PROPERTY AUTOMOC)
  get_property(has_uic TARGET "${target}" PROPERTY AUTOUIC)
  set(${result} FALSE PARENT_SCOPE)
  if(has_moc OR has_uic)
    set(${result} TRUE PARENT_SCOPE)
  endif()
endfunction()

function(_declcall_hide_source target path)
  set_source_files_properties("${path}" TARGET_DIRECTORY "${target}" PROPERTIES
    HEADER_FILE_ONLY ON _DECLCALL_IS_HIDDEN ON)
  get_property(home TARGET "${target}" PROPERTY BINARY_DIR)
  set_property(DIRECTORY "${home}" PROPERTY _DECLCALL_HIDES_SOURCES TRUE)
endfunction()

# Hides the file that AUTOMOC gathers, and sets `result` to an expression for its path. That is empty
# if CMake finds no Qt for the target, and so turns AUTOMOC off.
function(_declcall_take_mocs target result)
  get_property(home TARGET "${target}" PROPERTY BINARY_DIR)
  get_property(folder TARGET "${target}" PROPERTY AUTOGEN_BUILD_DIR)
  if("${folder}" STREQUAL "")
    set(folder "${home}/${target}_autogen")
  endif()
  get_property(is_multi_config GLOBAL PROPERTY GENERATOR_IS_MULTI_CONFIG)
  if(is_multi_config AND NOT CMAKE_GENERATOR STREQUAL "Xcode")
    set(name "mocs_compilation_$<CONFIG>.cpp")
    foreach(configuration IN LISTS CMAKE_CONFIGURATION_TYPES)
      _declcall_hide_source("${target}" "${folder}/mocs_compilation_${configuration}.cpp")
    endforeach()
  else()
    set(name mocs_compilation.cpp)
    _declcall_hide_source("${target}" "${folder}/${name}")
  endif()
  set(${result} "$<$<TARGET_EXISTS:${target}_autogen>:${folder}/${name}>" PARENT_SCOPE)
endfunction()

# Qt's tools wait for all that the target does, which now includes the lowering that waits for them.
# So they are given the target's other prerequisites by name.
function(_declcall_order_autogen target prerequisites)
  get_property(follows_target TARGET "${target}" PROPERTY AUTOGEN_ORIGIN_DEPENDS)
  if(follows_target)
    set_target_properties("${target}" PROPERTIES
      AUTOGEN_ORIGIN_DEPENDS OFF _DECLCALL_ORDERS_AUTOGEN ON)
  endif()
  get_property(is_ours TARGET "${target}" PROPERTY _DECLCALL_ORDERS_AUTOGEN)
  if(is_ours)
    set_property(TARGET "${target}" APPEND PROPERTY AUTOGEN_TARGET_DEPENDS ${prerequisites})
  endif()
endfunction()

# A source is hidden in its whole directory. Each of the given targets that shares one gets a file
# that includes it.
function(_declcall_restore_hidden_sources)
  foreach(target IN LISTS ARGN)
    get_property(home TARGET "${target}" PROPERTY BINARY_DIR)
    get_property(hides DIRECTORY "${home}" PROPERTY _DECLCALL_HIDES_SOURCES)
    _declcall_compiles("${target}" compiles)
    if(NOT hides OR NOT compiles)
      continue()
    endif()
    get_property(entries TARGET "${target}" PROPERTY SOURCES)
    string(GENEX_STRIP "${entries}" entries)
    foreach(entry IN LISTS entries)
      _declcall_find_source("${target}" "${entry}")
      get_property(is_hidden SOURCE "${path}" TARGET_DIRECTORY "${target}"
        PROPERTY _DECLCALL_IS_HIDDEN)
      if(is_hidden)
        _declcall_add_stub("${target}" "${path}" "${path}")
        set_property(TARGET "${target}" APPEND PROPERTY SOURCES "${stub}")
      endif()
    endforeach()
  endforeach()
endfunction()
