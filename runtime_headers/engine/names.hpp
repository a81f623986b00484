// Handles on types that generated code cannot name. Each is a friend function that one template
// declares and another defines, in a place where the type is at hand.
#ifndef DECLCALL_LOWERED_NAMES
#define DECLCALL_LOWERED_NAMES
#include "conditions.hpp"
#include "core.hpp"
namespace declcall_lowered {

//: expose exposed tag tagged tag_closure
#pragma GCC diagnostic push
#ifdef __clang__
#pragma GCC diagnostic ignored "-Wundefined-internal"
#pragma GCC diagnostic ignored "-Wundefined-inline"
#else
#pragma GCC diagnostic ignored "-Wnon-template-friend"
#endif
#pragma GCC diagnostic ignored "-Wunused-function"
template <id, class...> struct slot {
    friend auto content(slot) noexcept;
};

// A private type: access is not checked in an explicit instantiation of `expose`.
template <id Name, class T> struct expose {
    friend auto content(slot<Name>) noexcept { return type_argument<T>{}; }
};
template <id Name> using exposed = typename decltype(content(slot<Name>{}))::type;

// A local class or a closure: its definition tags it, and an answer tests for the tag.
template <id Tag, class T> struct tag {
    friend auto content(slot<Tag, T>) noexcept {}
    static constexpr bool is_set = true;
};
template <class T, id Tag, class = void> inline constexpr bool tagged = false;
template <class T, id Tag> inline constexpr bool tagged<T, Tag, decltype(content(slot<Tag, T>{}))> = true;

// In `(tag_closure<Tag>(), LAMBDA)` this operator sets the tag and then drops out, which leaves
// the built-in comma and the lambda as they were.
template <id> struct closure_tagger {};
template <id Tag> constexpr closure_tagger<Tag> tag_closure() noexcept { return {}; }
template <id Tag, class T> void_if<!tag<Tag, T>::is_set> operator,(closure_tagger<Tag>, T&&);
#pragma GCC diagnostic pop

}  // namespace
#endif
