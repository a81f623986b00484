// An operator that the text does not show as one call: a fold, a rewritten comparison, a postfix
// operator. Its syntax stays, and each written operand `x` becomes `(marking<...>(), x)`.
// That is the built-in comma, which changes nothing, unless the operand is to reach a target. Then
// it yields a `marked_operand`, whose own operators make the calls.
#ifndef DECLCALL_LOWERED_DETOURS
#define DECLCALL_LOWERED_DETOURS
#include "replacement.hpp"
namespace declcall_lowered {

//: detour operand_mark detour_step marking operand_parameter operand_value
// The written operands of that place and type bind to the reference `Held` in the caller, where a
// temporary lives long enough.
template <int Place, class Type, class Held> struct operand_mark { using held = Held; };
template <class Detour, class Mark> struct marked_operand : Detour::operators { typename Mark::held value; };
template <class Detour, class Mark> struct operand_marker {
    constexpr marked_operand<Detour, Mark> operator,(typename Mark::held value) const noexcept {
        return {{}, static_cast<typename Mark::held>(value)};
    }
};

// `Left` and `Right` are each a mark, or the type of a parameter.
template <class Call, class Left, class Right> struct detour_step;
template <template <class, class> class Operator, class Steps, class... Marks> struct detour;
template <template <class, class> class Operator, class... Steps, class... Marks>
struct detour<Operator, parts<Steps...>, Marks...> {
    struct operators : Operator<detour, Steps>... {};
};

template <class Detour, class T> struct operand_side { using parameter = T; using value = T&&; };
template <class Detour, int Place, class Type, class Held> struct operand_side<Detour, operand_mark<Place, Type, Held>> {
    using parameter = marked_operand<Detour, operand_mark<Place, Type, Held>>&&;
    using value = Held;
};
template <class Detour, class Side> using operand_parameter = typename operand_side<Detour, Side>::parameter;
template <class Detour, class Side> using operand_type = typename operand_side<Detour, Side>::value;
template <class Detour, class Side, class T> constexpr operand_type<Detour, Side> operand_value(T& given) noexcept {
    if constexpr (__is_same(operand_parameter<Detour, Side>, Side)) return static_cast<Side&&>(given);
    else return static_cast<typename Side::held>(given.value);
}

template <class Detour, int Place, class Type, class... Marks> struct marker_among : type_argument<void> {};
template <class Detour, int Place, class Type, class Other, class... Rest>
struct marker_among<Detour, Place, Type, Other, Rest...> : marker_among<Detour, Place, Type, Rest...> {};
template <class Detour, int Place, class Type, class Held, class... Rest>
struct marker_among<Detour, Place, Type, operand_mark<Place, Type, Held>, Rest...>
    : type_argument<operand_marker<Detour, operand_mark<Place, Type, Held>>> {};
template <class Answer, int Place, class Type> struct marker_of : type_argument<void> {};
template <template <class, class> class Operator, class Steps, class... Marks, int Place, class Type>
struct marker_of<const detour<Operator, Steps, Marks...>, Place, Type>
    : marker_among<detour<Operator, Steps, Marks...>, Place, Type, Marks...> {};
template <class Answer, int Place, class Type> using marking = typename marker_of<const Answer, Place, Type>::type;

//: deferring deferred_call
// A step whose result the next one takes by value is left for that one to make, in its parameter.
template <class Call, class Left, class Right> struct deferred_call {
    Left left;
    Right right;
    constexpr auto operator()() const DECLCALL_RETURNS(Call{}(static_cast<Left>(left), static_cast<Right>(right)))
};
template <class Call> struct deferring {
    template <class Left, class Right>
    constexpr deferred_call<Call, Left&&, Right&&> operator()(Left&& left, Right&& right) const noexcept {
        return {static_cast<Left&&>(left), static_cast<Right&&>(right)};
    }
};

}  // namespace
#endif
