# Carries lowering from a library to the targets that link it, as a usage requirement.
#
# Such a library has markers in its link interface: empty imported targets, which CMake exports by
# name, and whose absence it reports. A launcher is no usage requirement, so the links are followed
# here. A target is two nodes of a graph: NAME is what it passes on, and NAME/own is what it is
# compiled with. Facts flow from a node to its users, each with the condition under which it holds:
#
#   lower        The sources are lowered.
#   raise        A library that is lowered did not say KEEP_STANDARD.
#   cxx20        A library asks for C++20 or later.
#   enable-NAME  The extension is on.
#
# The graph is kept in global properties, since an imported target is visible only in its directory.

# Exported files hold these names, so they must not change.
function(_declcall_add_markers)
  _declcall_add_marker(lowering lower raise)
  _declcall_add_marker(lowering-keep-standard lower)
  foreach(extension replacement-functions overload-sets unified-call)
    _declcall_add_marker(enable-${extension} enable-${extension})
  endforeach()
endfunction()

function(_declcall_add_marker name)
  add_library(declcall-lower::${name} INTERFACE IMPORTED GLOBAL)
  foreach(fact IN LISTS ARGN)
    _declcall_learn(declcall-lower::${name} ${fact} 1)
  endforeach()
endfunction()

# Further arguments are extensions.
function(_declcall_ask_for_itself target keeps_standard)
  set_property(TARGET "${target}" PROPERTY _DECLCALL_IS_NAMED TRUE)
  if(keeps_standard)
    set_property(TARGET "${target}" PROPERTY _DECLCALL_KEEPS_STANDARD TRUE)
  endif()
  list(TRANSFORM ARGN PREPEND enable- OUTPUT_VARIABLE facts)
  foreach(fact IN ITEMS lower LISTS facts)
    _declcall_learn("${target}/own" "${fact}" 1)
  endforeach()
endfunction()

# Further arguments are extensions.
function(_declcall_ask_for_users target keeps_standard)
  get_property(items TARGET "${target}" PROPERTY INTERFACE_LINK_LIBRARIES)
  list(TRANSFORM ARGN PREPEND declcall-lower::enable- OUTPUT_VARIABLE markers)
  if(keeps_standard)
    list(REMOVE_ITEM items declcall-lower::lowering)
    list(PREPEND markers declcall-lower::lowering-keep-standard)
  elseif(NOT "declcall-lower::lowering-keep-standard" IN_LIST items)
    list(PREPEND markers declcall-lower::lowering)
  endif()
  foreach(marker IN LISTS markers)
    if(NOT marker IN_LIST items)
      list(APPEND items "${marker}")
    endif()
  endforeach()
  set_property(TARGET "${target}" PROPERTY INTERFACE_LINK_LIBRARIES "${items}")
endfunction()

function(_declcall_compiles target result)
  get_property(type TARGET "${target}" PROPERTY TYPE)
  get_property(is_imported TARGET "${target}" PROPERTY IMPORTED)
  set(${result} FALSE PARENT_SCOPE)
  if(NOT is_imported AND type MATCHES "^(EXECUTABLE|(STATIC|SHARED|MODULE|OBJECT)_LIBRARY)$")
    set(${result} TRUE PARENT_SCOPE)
  endif()
endfunction()

# Adds the links of the given targets to the graph, and those of each visible target that they name.
function(_declcall_read_links)
  set(pending "${ARGN}")
  while(NOT pending STREQUAL "")
    set(linked "")
    foreach(name IN LISTS pending)
      if(TARGET "${name}" AND NOT DEFINED "is_read_${name}")
        set("is_read_${name}" TRUE)
        _declcall_read_target("${name}")
        list(APPEND linked ${names})
      endif()
    endforeach()
    set(pending "${linked}")
  endwhile()
endfunction()

# Sets `names` to what the target was newly found to link.
function(_declcall_read_target target)
  get_property(aliased TARGET "${target}" PROPERTY ALIASED_TARGET)
  if(NOT "${aliased}" STREQUAL "")
    _declcall_link("${target}" "${aliased}")
    set(names "${names}" PARENT_SCOPE)
    return()
  endif()
  get_property(features TARGET "${target}" PROPERTY INTERFACE_COMPILE_FEATURES)
  if("${features}" MATCHES "(^|;|\\$<BUILD_INTERFACE:)cxx_std_2[0-9]")
    _declcall_learn("${target}" cxx20 1)
  endif()
  get_property(passed TARGET "${target}" PROPERTY INTERFACE_LINK_LIBRARIES)
  get_property(direct TARGET "${target}" PROPERTY INTERFACE_LINK_LIBRARIES_DIRECT)
  _declcall_link("${target}" "${passed};${direct}")
  set(all "${names}")
  _declcall_compiles("${target}" compiles)
  if(compiles)
    get_property(own TARGET "${target}" PROPERTY LINK_LIBRARIES)
    _declcall_link("${target}/own" "${own}")
  endif()
  set(names ${all} ${names} PARENT_SCOPE)
endfunction()

# Makes `node` a user of the link items, and sets `names` to theirs unless it was that already.
function(_declcall_link node items)
  set(names "" PARENT_SCOPE)
  get_property(known GLOBAL PROPERTY "_DECLCALL_ITEMS ${node}")
  if(items STREQUAL "${known}" OR items STREQUAL ";")
    return()
  endif()
  set_property(GLOBAL PROPERTY "_DECLCALL_ITEMS ${node}" "${items}")
  _declcall_parse_links("${items}")
  foreach(name condition IN ZIP_LISTS names conditions)
    set_property(GLOBAL APPEND PROPERTY "_DECLCALL_USERS ${name}" "${node}")
    set_property(GLOBAL APPEND PROPERTY "_DECLCALL_USES_IF ${name}" "${condition}")
    if(NOT TARGET "${name}")  # It may be an alias that is made later.
      set_property(GLOBAL APPEND PROPERTY _DECLCALL_UNSEEN "${name}")
    endif()
    get_property(facts GLOBAL PROPERTY "_DECLCALL_FACTS ${name}")
    foreach(fact IN LISTS facts)
      _declcall_condition("${name}" "${fact}" held)
      _declcall_both("${held}" "${condition}" held)
      _declcall_learn("${node}" "${fact}" "${held}")
    endforeach()
  endforeach()
  set(names "${names}" PARENT_SCOPE)
endfunction()

# Records a fact for a node and for all its users. One that arrives under two different conditions
# is taken to hold always, so a node changes twice at most, even in a cycle.
function(_declcall_learn node fact condition)
  set(nodes "${node}")
  set(conditions "${condition}")
  while(NOT nodes STREQUAL "")
    list(POP_BACK nodes node)
    list(POP_BACK conditions condition)
    get_property(known GLOBAL PROPERTY "_DECLCALL_IF ${node} ${fact}")
    if("${known}" STREQUAL "1" OR "${known}" STREQUAL "${condition}")
      continue()
    elseif("${known}" STREQUAL "")
      set_property(GLOBAL APPEND PROPERTY "_DECLCALL_FACTS ${node}" "${fact}")
    else()
      set(condition 1)
    endif()
    set_property(GLOBAL PROPERTY "_DECLCALL_IF ${node} ${fact}" "${condition}")
    get_property(users GLOBAL PROPERTY "_DECLCALL_USERS ${node}")
    get_property(uses_if GLOBAL PROPERTY "_DECLCALL_USES_IF ${node}")
    foreach(user use_if IN ZIP_LISTS users uses_if)
      _declcall_both("${condition}" "${use_if}" held)
      list(APPEND nodes "${user}")
      list(APPEND conditions "${held}")
    endforeach()
  endwhile()
endfunction()

# Sets `result` to 1, to a generator expression, or to nothing if the fact never holds.
function(_declcall_condition node fact result)
  get_property(condition GLOBAL PROPERTY "_DECLCALL_IF ${node} ${fact}")
  set(${result} "${condition}" PARENT_SCOPE)
endfunction()
