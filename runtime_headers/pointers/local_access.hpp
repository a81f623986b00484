// A local class can befriend no template, but it can befriend one specialization of this.
#ifndef DECLCALL_LOWERED_LOCAL_ACCESS
#define DECLCALL_LOWERED_LOCAL_ACCESS
#include "../engine/core.hpp"
namespace declcall_lowered {

//: local_access
template <id, class Class> struct local_access;

}  // namespace
#endif
