// A site in a signature is spelled again in each declaration of the template.
#include <cassert>
#include <type_traits>

int rate(int) { return 1; }
long rate(double) { return 2; }

template <class T> auto rater(T value) -> decltype(declcall(rate(value)));
int before() { return rater(1)(0); }
template <class U> auto rater(U other) -> decltype(declcall(rate(other))) {
    return declcall(rate(other));
}

template <class T> struct Meter {
    auto pick(T sample) const -> decltype(declcall(rate(sample)));
    template <class U> int both(U extra) requires requires { declcall(rate(extra)); };
    int fixed(decltype(declcall(rate('c'))) rule);
};
template <class T> auto Meter<T>::pick(T sample) const -> decltype(declcall(rate(sample))) {
    return declcall(rate(sample));
}
template <class T> template <class U>
int Meter<T>::both(U extra) requires requires { declcall(rate(extra)); } { return int(extra); }
template <class T> int Meter<T>::fixed(decltype(declcall(rate('c'))) rule) { return rule(0); }

namespace other {
char rate(long) { return 3; }
template <class T> auto rater(T value) -> decltype(declcall(rate(value))) { return rate; }
}

template <class T> auto applied(T value) -> decltype(declcall(rate(1))(value)) { return rate(1); }

template <class T> int never_used(T) { return declcall(rate(1))(1) + declcall(rate(T{}))(1); }

int main() {
    assert(before() == 1 && rater(0.5)(0) == 2 && other::rater(1)(0) == 3);
    assert(Meter<float>{}.pick(0)(0) == 2 && Meter<char>{}.pick(0)(0) == 1);
    assert(Meter<int>{}.both(7) == 7 && Meter<int>{}.fixed(rate) == 1);
    assert(applied('x') == 1);
}
