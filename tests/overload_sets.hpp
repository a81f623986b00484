// What the programs of overload_sets.py share: argument types, and a way to call any pointer.
#include <cstdio>
#include <type_traits>

// What an overload returns: its number, its template argument and its object.
struct Reached {
    int number;
    const void* specialization;
    const volatile void* self;
    bool operator==(const Reached&) const = default;
};

template <class T> char identity_of;

template <class T> concept IsReached = std::is_same_v<T, Reached>;
template <class T> concept Arithmetic = std::is_arithmetic_v<std::remove_cvref_t<T>>;
template <class T> concept Integral = Arithmetic<T> && std::is_integral_v<std::remove_cvref_t<T>>;
template <class T> concept Class = std::is_class_v<std::remove_cvref_t<T>>;

enum Colour { red };
struct Animal {};
struct Cat : Animal {};
template <class T> struct Box {};
struct FromInt {
    constexpr FromInt(int = 0) {}
};
struct ToLong {
    operator long() const { return 1; }
};

template <class T> T stored{};

// An expression of type T: an lvalue, an xvalue or a prvalue.
template <class T> T value() { return static_cast<T>(stored<std::remove_cvref_t<T>>); }

// The one object of class Whole, seen as T.
template <class T, class Whole> T object() { return static_cast<T>(stored<Whole>); }

// The arguments come from the pointer's own type, since a pointer has no default arguments.
template <class... P, class Object> Reached through(Reached (*pointer)(P...), Object&&) {
    return pointer(value<P>()...);
}

template <class Object> Reached through(Reached (*pointer)(...), Object&&) { return pointer(); }

#define THROUGH_MEMBER(QUALIFIERS)                                          \
    template <class C, class... P, class Object>                            \
    Reached through(Reached (C::*pointer)(P...) QUALIFIERS, Object&& self) { \
        return (static_cast<Object&&>(self).*pointer)(value<P>()...);       \
    }
THROUGH_MEMBER()
THROUGH_MEMBER(const)
THROUGH_MEMBER(volatile)
THROUGH_MEMBER(const volatile)
THROUGH_MEMBER(&)
THROUGH_MEMBER(const&)
THROUGH_MEMBER(&&)
THROUGH_MEMBER(const&&)

inline void compare(const char* label, Reached direct, Reached indirect) {
    if (direct == indirect) {
        std::printf("%s: same\n", label);
    } else {
        std::printf("%s: the call reaches %d, the pointer %d%s%s\n", label, direct.number,
                    indirect.number,
                    direct.specialization == indirect.specialization ? "" : ", another specialization",
                    direct.self == indirect.self ? "" : ", another object");
    }
}
