// A module specializes this for its importers, to take addresses in the scope of one of its sites.
#ifndef DECLCALL_LOWERED_GATE
#define DECLCALL_LOWERED_GATE
#include "../engine/core.hpp"
namespace declcall_lowered {

//: gate
template <id Name> struct gate;

//: by_parameters
// Picks among overloads by their parameters, for an importer that cannot name the result.
template <class... Parameters> struct by_parameters {
    template <class Result, bool IsNoexcept>
    static auto of(Result (*function)(Parameters...) noexcept(IsNoexcept)) -> decltype(function);
};

}  // namespace
#endif
