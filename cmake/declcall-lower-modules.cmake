# A lowered file may import a module of a target that is not lowered. The launcher must then see
# that module being compiled, since it notes the source and the flags for the module's importers.

function(_declcall_record_modules)
  set(pending "${ARGN}")
  set(seen "")
  while(CMAKE_VERSION VERSION_GREATER_EQUAL 3.28 AND NOT pending STREQUAL "")
    list(POP_BACK pending target)
    if(target IN_LIST seen OR NOT TARGET "${target}")
      continue()
    endif()
    list(APPEND seen "${target}")
    get_property(aliased TARGET "${target}" PROPERTY ALIASED_TARGET)
    if(NOT "${aliased}" STREQUAL "")
      list(APPEND pending "${aliased}")
      continue()
    endif()
    foreach(property LINK_LIBRARIES INTERFACE_LINK_LIBRARIES IMPORTED CXX_MODULE_SETS INTERFACE_CXX_MODULE_SETS)
      get_property(own_${property} TARGET "${target}" PROPERTY ${property})
    endforeach()
    # A link under any generator expression counts.
    string(REGEX MATCHALL "[A-Za-z0-9_.+-]+(::[A-Za-z0-9_.+-]+)*" linked
      "${own_LINK_LIBRARIES};${own_INTERFACE_LINK_LIBRARIES}")
    list(APPEND pending ${linked})
    if(NOT target IN_LIST ARGN AND NOT "${own_CXX_MODULE_SETS}${own_INTERFACE_CXX_MODULE_SETS}" STREQUAL "")
      # The modules of an installed library are compiled by its user, and may have sites.
      set(only_record ";--cmake-record-modules")
      if(own_IMPORTED AND linked MATCHES "declcall-lower::lowering")
        set(only_record "")
      endif()
      get_property(launch GLOBAL PROPERTY _DECLCALL_LAUNCH)
      get_property(others TARGET "${target}" PROPERTY CXX_COMPILER_LAUNCHER)
      _declcall_common_options("${target}" options)
      set_property(TARGET "${target}" PROPERTY CXX_COMPILER_LAUNCHER
        "${launch}${only_record}${options}" ${others})
    endif()
  endwhile()
endfunction()
