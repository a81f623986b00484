// Keeps a compiler from working on generated code before the site is instantiated.
#ifndef DECLCALL_LOWERED_DELAY
#define DECLCALL_LOWERED_DELAY
namespace declcall_lowered {

//: delayed delay
// `T`, as a type that depends on `Dependency`.
template <class Dependency, class T> struct delay { using type = T; };
template <class Dependency, class T> using delayed = typename delay<Dependency, T>::type;

}  // namespace
#endif
