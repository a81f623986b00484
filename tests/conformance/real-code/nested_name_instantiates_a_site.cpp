// To name the private class in a key instantiates the class around it, which holds a site.
#include <cassert>

template <class T> constexpr bool is_wide(T*) { return sizeof(T) > 2; }
template <class T> constexpr bool wide() { return declcall(is_wide(static_cast<T*>(nullptr)))(nullptr); }
template <class F> int apply(F f) { return f(); }

template <class T> class Printer {
    static_assert(wide<T>());
    struct Each {
        int operator()() const { return sizeof(T); }
    };

public:
    int print() const { return declcall(apply(Each{}))(Each{}); }
};

template <class T> struct Limits { static constexpr bool is_signed = T(-1) < T(0); };
template <bool> struct Checker { static int fits(int) { return 1; } };
template <class T> int checked(T value) { return declcall(Checker<Limits<T>::is_signed>::fits(value))(value); }

int main() { assert(Printer<int>().print() == sizeof(int) && checked(1) == 1); }
