// Templates recurse through sites: deeply, mutually, with a deduced result, and through a pointer that is kept.
#include <cassert>

template <int N> constexpr int depth() {
    if constexpr (N == 0) return 0;
    else return 1 + declcall(depth<N - 1>())();
}
static_assert(depth<40>() == 40);

template <class T> constexpr bool is_odd(T n);
template <class T> constexpr bool is_even(T n) { return n == 0 || declcall(is_odd(n))(n - 1); }
template <class T> constexpr bool is_odd(T n) { return n != 0 && declcall(is_even(n))(n - 1); }
static_assert(is_even(10) && is_odd(7L));

template <class T> constexpr T countdown(T n) { return n ? declcall(countdown(n))(n - 1) : T(5); }
static_assert(countdown(3) == 5);

constexpr auto sum() { return 0; }
template <class T, class... Rest> constexpr auto sum(T first, Rest... rest) {
    if constexpr (sizeof...(rest) == 0) return first;
    else return first + declcall(sum(rest...))(rest...);
}
static_assert(sum(1, 2L, 3.5) == 6.5);

template <int N> constexpr int kept(int product) {
    if constexpr (N == 0) {
        return product;
    } else {
        constexpr auto next = declcall(kept<N - 1>(product));
        return next(product * N);
    }
}
static_assert(kept<6>(1) == 720);

template <int N> struct Level {
    static constexpr int get() { return 1 + declcall(Level<N - 1>::get())(); }
};
template <> struct Level<0> {
    static constexpr int get() { return 0; }
};
static_assert(Level<8>::get() == 8);

int main() { assert(sum() == 0); }
