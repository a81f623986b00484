// A callee that must be inlined is, even without optimization.
// flags: -O0
#include <cassert>

template <class T> [[gnu::always_inline]] constexpr T same(T value) { return value; }
[[gnu::always_inline]] inline int twice(int n) { return 2 * n; }
struct Gauge {
    int level;
    [[gnu::always_inline]] int read() const { return level; }
};

template <class T> struct View {
    int size;
    constexpr explicit View(T n) : size(declcall(same(sizeof(T) > 0 && n))(sizeof(T) > 0 && n) ? 1 : 2) {}
};
template <class T> int doubled(T n) { return declcall(twice(n))(n); }
template <class G> int level(G gauge) { return (gauge.*declcall(gauge.read()))(); }

int main() {
    assert(View<int>(3).size == 1 && View<char>(0).size == 2);
    assert(doubled(4) == 8 && declcall(twice(1))(5) == 10 && declcall(same(1))(5) == 5);
    const Gauge gauge{7};
    assert(level(gauge) == 7 && (gauge.*declcall(gauge.read()))() == 7);
}
