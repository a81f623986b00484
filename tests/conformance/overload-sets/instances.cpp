// An instance of a class template keeps the overloads of its own first use, and no other's.
// enable: overload-sets
#include <cassert>
#include <type_traits>

int weigh(long) { return 1; }
int weigh(const char*) { return 2; }

template <auto F, class Tag = void> struct Early {
    static int call() { return F(0 + 1); }
};
template <auto F> struct Late {
    static int call() { return F(0 + 1); }
};
template <class F> struct Count {
    static inline int uses = 0;
};
template <auto F, auto G> struct Pair {};

using First = Early<weigh>;
using Both = Pair<weigh, weigh>;
int uses = ++Count<decltype(weigh)>::uses;

int weigh(int) { return 3; }

int main() {
    static_assert(std::is_same_v<Early<::weigh>, First>);
    static_assert(std::is_same_v<Pair<weigh, weigh>, Both>);
    assert(Early<weigh>::call() == 1);
    assert((Early<weigh, int>::call() == 3));
    assert(Late<weigh>::call() == 3);
    assert(++Count<decltype(weigh)>::uses == 2);
}
