// A specialization is named with its packs, also where the function's type does not deduce them.
#include <cassert>
#include <cstddef>
#include <utility>

namespace text {
template <std::size_t N>
struct Fixed {
    char letters[N];
    constexpr Fixed(const char (&from)[N]) : letters{} {
        for (std::size_t i = 0; i < N; ++i) letters[i] = from[i];
    }
};

template <Fixed Word>
char operator""_first() { return Word.letters[0]; }

template <char... Digits>
int operator""_digits() { return (0 + ... + Digits); }
}

enum class Gear { low, high };

template <int... Numbers>
int sum() { return (0 + ... + Numbers); }

template <auto... Values>
int bytes() { return (0 + ... + int(sizeof(Values))); }

template <class... Types>
int sizes(int) { return (0 + ... + int(sizeof(Types))); }

template <int Scale = 2, std::size_t... Indices>
int count(std::index_sequence<Indices...>) { return Scale * int(sizeof...(Indices)); }

template <int... Numbers>
int forward_sum() { return declcall(sum<Numbers..., 1>())(); }

template <auto... Values>
int forward_bytes() { return declcall(bytes<Values...>())(); }

template <class... Types>
int forward_sizes() { return declcall(sizes<Types...>(0))(0); }

template <class T>
int in_template(T) {
    using namespace text;
    return declcall(0x1F_digits)() + declcall("x"_first)();
}

int main() {
    using namespace text;
    assert(declcall(1'000_digits)() == 1'000_digits);
    assert(declcall(1.5e3_digits)() == 1.5e3_digits);
    assert(declcall("abc"_first)() == 'a');
    assert(declcall("b, <c>"_first)() == 'b');
    assert(declcall("\xff"_first)() == '\xff');
    assert(declcall(""_first)() == 0);
    assert(in_template(1) == 0x1F_digits + 'x');
    assert(declcall(sum<1, 2>())() == 3);
    assert(declcall(count(std::make_index_sequence<3>()))({}) == 6);
    assert(forward_sum<>() == 1);
    assert((forward_sum<2, 3>() == 6));
    assert((forward_bytes<'a', 1L, Gear::high>() == bytes<'a', 1L, Gear::high>()));
    assert((forward_sizes<char, text::Fixed<3>>() == 4));
    assert(forward_sizes<>() == 0);
}
