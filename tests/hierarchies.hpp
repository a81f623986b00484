// What the programs of hierarchies.py share. Every type that is passed or returned has a `value`.
#pragma once

inline int transfers = 0;
inline int alive = 0;
inline int checks = 0;

struct Small {
    int value;
};
struct Large {
    int value;
    long padding[5] = {};
};
struct Counted {
    int value;
    Counted(int number) : value(number) { ++alive; }
    Counted(const Counted& other) : Counted(other.value) { ++transfers; }
    Counted(Counted&& other) : Counted(other.value) { ++transfers; }
    ~Counted() { --alive; }
};
struct Pinned {
    int value;
    Pinned(int number) : value(number) {}
    Pinned(Pinned&&) = delete;
};
// Its value is lost if it is copied.
struct Anchored {
    int stored;
    const int& value = stored;
    Anchored(int number) : stored(number) {}
    Anchored(const Anchored&) : stored(-1) {}
};

inline int value_of(int number) { return number; }
inline int value_of(double number) { return static_cast<int>(number); }
template <class T> auto value_of(const T& holder) -> decltype(+holder.value) { return holder.value; }

enum class Mode { first, second };
inline int anchor;
template <class...> struct List {};

template <class T> T opaque(T value) {
    T volatile copy = value;
    return copy;
}
template <auto Value> inline constexpr auto constant = Value;

inline void expect(const char* label, int actual, int expected) {
    ++checks;
    if (actual != expected || transfers != 0)
        __builtin_printf("%s: %d, not %d, with %d transfers\n", label, actual, expected, transfers);
    transfers = 0;
}
