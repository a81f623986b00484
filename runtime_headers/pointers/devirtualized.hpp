// Pointers to virtual member functions that skip the dispatch.
//
// A shim derives from the function's class, adds no data, and has a non-virtual member
// that is the function or calls it. A pointer to that member, converted to the base's pointer
// type, holds the Itanium ABI's non-virtual form: an address, no adjustment. The compiler builds
// the value, so it is a constant and is right on ARM too.
//
// No shim object ever exists, which the standard leaves undefined and the ABI does not. An
// optimizer that took `this` for a shim would find no overrider for the virtual calls in the
// function, and drop them. So a shim does nothing with `this` but convert it to the base and
// launder it, and no expression after that has the shim's type.
#ifndef DECLCALL_LOWERED_DEVIRTUALIZED
#define DECLCALL_LOWERED_DEVIRTUALIZED
#include "../engine/core.hpp"
namespace declcall_lowered {

//: forwarding_shim
// Its member calls the function by its qualified name.
template <id, class Class, class Result, class... Parameters> struct forwarding_shim;

//: symbol_shim
// Its member is another name for the function's symbol.
template <id, class...> struct symbol_shim;

}  // namespace
#endif
