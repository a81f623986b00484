// What stands ahead of a lambda whose closure type gets a tag.
#ifndef DECLCALL_LOWERED_TAGGING
#define DECLCALL_LOWERED_TAGGING
#include "names.hpp"

//: DECLCALL_TAG
// Clang does not suspect a comma that stands in a macro.
#define DECLCALL_TAG(TAG) ::declcall_lowered::tag_closure<TAG>(),

#endif
