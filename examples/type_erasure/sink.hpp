// An interface built with erased.hpp: a Sink is anything that text can be written to.
#pragma once

#include <cstddef>
#include <string_view>
#include <utility>

#include "erased.hpp"

struct Append {
    using signature = void(std::string_view);
    template <class T>
    static constexpr auto target = declcall(append(std::declval<T&>(), std::string_view{}));
};

struct Written {
    using signature = std::size_t();
    template <class T>
    static constexpr auto target = declcall(written(std::declval<T&>()));
};

using Sink = erased::Ref<Append, Written>;
