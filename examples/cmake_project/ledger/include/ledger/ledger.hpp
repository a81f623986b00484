#pragma once

#include <utility>

namespace ledger {

void print(long cents);
void print(const char* heading);

// A column keeps the overload of print that suits its type, also one that is declared later.
template <class T>
struct Column {
    static constexpr auto printer = declcall(print(std::declval<T>()));
};

void print_total(int cents);

}  // namespace ledger
