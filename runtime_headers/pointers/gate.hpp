// A module specializes this for its importers, to take addresses in the scope of one of its sites.
#ifndef DECLCALL_LOWERED_GATE
#define DECLCALL_LOWERED_GATE
#include "../engine/core.hpp"
namespace declcall_lowered {

//: gate
template <id Name> struct gate;

}  // namespace
#endif
