// A class or variable template has one instance for a name, whatever overloads the name has gained.
#ifndef DECLCALL_LOWERED_INSTANCES
#define DECLCALL_LOWERED_INSTANCES
#include "../engine/core.hpp"
namespace declcall_lowered {

//: first_set first_type first_value
// A unit specializes this for each later set of a name. Any other argument stays what it is.
template <id Template, class T> struct first_set : type_argument<T> {};
template <id Template, class T> using first_type = typename first_set<Template, T>::type;
template <id Template, class T> struct first_set<Template, const T> : type_argument<const first_type<Template, T>> {};
template <id Template, class T> struct first_set<Template, T&> : type_argument<first_type<Template, T>&> {};
template <id Template, class T> constexpr auto first_value(T value) noexcept {
    if constexpr (__is_same(T, first_type<Template, T>)) return value;
    else return first_type<Template, T>{};
}

}  // namespace
#endif
