// An operator that the text does not show as one call: a fold, a rewritten comparison, a postfix
// operator. Its syntax stays, and each written operand `x` becomes `(marking<...>(), x)`.
// That is the built-in comma, which changes nothing, unless the operand is to reach a target. Then
// it yields an `operand`, whose own operators make the calls.
#ifndef DECLCALL_LOWERED_DETOURS
#define DECLCALL_LOWERED_DETOURS
#include "replacement.hpp"
namespace declcall_lowered {

//: detour mark step marking operand_parameter operand_value
// The written operands of that place and type bind to the reference `Held` in the caller, where a
// temporary lives long enough.
template <int Place, class Type, class Held> struct mark { using held = Held; };
template <class Detour, class Mark> struct operand : Detour::operators { typename Mark::held value; };
template <class Detour, class Mark> struct marker {
    constexpr operand<Detour, Mark> operator,(typename Mark::held value) const noexcept {
        return {{}, static_cast<typename Mark::held>(value)};
    }
};

// `Left` and `Right` are each a mark, or the type of a parameter.
template <class Call, class Left, class Right> struct step;
template <template <class, class> class Operator, class Steps, class... Marks> struct detour;
template <template <class, class> class Operator, class... Steps, class... Marks>
struct detour<Operator, parts<Steps...>, Marks...> : Marks... {
    struct operators : Operator<detour, Steps>... {};
};

template <class Detour, class T> struct operand_side { using parameter = T; using value = T&&; };
template <class Detour, int Place, class Type, class Held> struct operand_side<Detour, mark<Place, Type, Held>> {
    using parameter = operand<Detour, mark<Place, Type, Held>>&&;
    using value = Held;
};
template <class Detour, class Side> using operand_parameter = typename operand_side<Detour, Side>::parameter;
template <class Detour, class Side> using operand_type = typename operand_side<Detour, Side>::value;
template <class Detour, class Side, class T> constexpr operand_type<Detour, Side> operand_value(T& given) noexcept {
    if constexpr (__is_same(operand_parameter<Detour, Side>, Side)) return static_cast<Side&&>(given);
    else return static_cast<typename Side::held>(given.value);
}

template <int Place, class Type> void marker_of(...);
template <int Place, class Type, class Detour, class Held>
marker<Detour, mark<Place, Type, Held>> marker_of(const Detour*, const mark<Place, Type, Held>*);
template <class Answer, int Place, class Type>
using marking = decltype(::declcall_lowered::marker_of<Place, Type>(as<Answer*>(), as<Answer*>()));

}  // namespace
#endif
