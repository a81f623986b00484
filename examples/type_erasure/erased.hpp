// A non-owning reference to any object that supports a list of operations.
//
// An operation names a free function call with declcall, and gives the signature that callers see:
//
//     struct Size {
//         using signature = long();
//         template <class T> static constexpr auto target = declcall(size(std::declval<T&>()));
//     };
//
//     long total(erased::Ref<Size> object) { return object.call<Size>(); }
//
// A type takes part by declaring size(), at any later point and in any form that the call finds:
// an overload, a template, a hidden friend, or a function of its base class.
#pragma once

#include <memory>
#include <tuple>
#include <type_traits>
#include <utility>

namespace erased {

namespace detail {

template <class Operation, class Signature = typename Operation::signature>
struct Slot;

// One entry of a table. It is keyed by the operation, since two may share a signature.
template <class Operation, class Result, class... Parameters>
struct Slot<Operation, Result(Parameters...)> {
    Result (*function)(void*, Parameters...);

    // Restores the object's type. The target is a constant, so this is a direct call.
    template <class T>
    static Result restore(void* object, Parameters... arguments) {
        constexpr auto target = Operation::template target<T>;
        return target(*static_cast<T*>(object), std::forward<Parameters>(arguments)...);
    }
};

template <class T, class... Operations>
inline constexpr std::tuple<Slot<Operations>...> table{
    Slot<Operations>{&Slot<Operations>::template restore<T>}...};

}  // namespace detail

// Two pointers wide. The object must outlive it.
template <class... Operations>
class Ref {
public:
    template <class T>
        requires(!std::is_same_v<std::remove_const_t<T>, Ref>)
    Ref(T& object) noexcept
        : object_(const_cast<std::remove_const_t<T>*>(std::addressof(object))),
          table_(&detail::table<T, Operations...>) {}

    template <class Operation, class... Arguments>
    decltype(auto) call(Arguments&&... arguments) const {
        const auto& slot = std::get<detail::Slot<Operation>>(*table_);
        return slot.function(object_, std::forward<Arguments>(arguments)...);
    }

private:
    void* object_;
    const std::tuple<detail::Slot<Operations>...>* table_;
};

}  // namespace erased
