// Pointers to virtual member functions that skip the dispatch.
//
// A shim derives from the function's class, adds no data, and has a non-virtual member
// that is the function or calls it by its qualified name. A pointer to that member, converted to
// the base's pointer type, holds the Itanium ABI's non-virtual form: an address, no adjustment.
// The compiler builds the value, so it is a constant and is right on ARM too. No shim object ever
// exists, which the standard leaves undefined and the ABI does not.
#ifndef DECLCALL_LOWERED_DEVIRTUALIZED
#define DECLCALL_LOWERED_DEVIRTUALIZED
namespace declcall_lowered {

// Its member forwards its arguments.
template <id Function, class Class, class Result, class... Parameters> struct forwarding_shim;

// Its member is another name for the function's symbol.
template <id Function, class...> struct symbol_shim;

}
#endif
