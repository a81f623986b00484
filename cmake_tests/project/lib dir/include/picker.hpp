#pragma once

#include "overloads.hpp"

template <class T>
constexpr auto picker = declcall(pick(T()));
