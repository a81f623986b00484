// A target that is the `declcall` of another replacement function brings along the default
// arguments which that call leaves out. They follow the declaration's own in its holder.
#ifndef DECLCALL_LOWERED_INHERITING
#define DECLCALL_LOWERED_INHERITING
#include "replacement.hpp"
namespace declcall_lowered {

//: inheriting inherited_defaults inherited_default
template <class Forms> struct inherited_default : Forms {};
template <class... Defaults> struct default_list {};
template <int Count, class Target, class First, class... Rest>
constexpr auto inherited_defaults(with_defaults<Target, First, Rest...>) noexcept {
    if constexpr (Count > sizeof...(Rest)) return default_list<inherited_default<First>, inherited_default<Rest>...>{};
    else return ::declcall_lowered::inherited_defaults<Count>(with_defaults<Target, Rest...>{});
}
template <class Holder> constexpr Holder inheriting(Holder holder, int) noexcept { return holder; }
template <class Target, class... More> constexpr with_defaults<Target, More...> inheriting(Target, default_list<More...>) noexcept {
    return {};
}
template <class Target, class... Own, class... More>
constexpr with_defaults<Target, Own..., More...> inheriting(with_defaults<Target, Own...>, default_list<More...>) noexcept {
    return {};
}

//: inheritor
// What the forwarder calls. It has evaluated the declaration's own default arguments already.
template <class Holder> struct inheritor : inheritor<with_defaults<Holder>> {};
template <class Target, class Own, class... Rest>
struct inheritor<with_defaults<Target, Own, Rest...>> : inheritor<with_defaults<Target, Rest...>> {};
template <class Target, class... Defaults> struct appending {
    template <class... A> static constexpr auto forward_call(A&&... a)
        DECLCALL_RETURNS(::declcall_lowered::forward_call<Target>(static_cast<A&&>(a)..., Defaults{}()...))
    template <class... A> static constexpr auto forward_member_call(A&&... a)
        DECLCALL_RETURNS(::declcall_lowered::forward_member_call<Target>(static_cast<A&&>(a)..., Defaults{}()...))
};
template <class Target> struct inheritor<with_defaults<Target>> : appending<Target> {};
template <class Target, class First, class... Rest>
struct inheritor<with_defaults<Target, inherited_default<First>, Rest...>> : appending<Target, First, Rest...> {};

}  // namespace
#endif
