// A generic lambda reads a local constant that it does not capture, ahead of a site in one expression.
#include <cassert>

int kind(int) { return 1; }
int kind(double) { return 2; }

// The constant stays an lvalue, and a constant expression.
int category(int&&, int) { return 0; }
int category(long, int rest) { return 10 + rest; }
struct Narrow { char value; int rest; };

template <class T> int in_template() {
    constexpr int base = 20;
    auto sum = [](auto v) { return base + declcall(kind(T()))(v); };
    return sum(1);
}

int main() {
    const int base = 10;
    auto dependent = [](auto v) { return base + declcall(kind(v))(v); };
    auto fixed = [](auto v) { return base * base + declcall(kind(1))(v); };
    auto constant = [](auto) { return base + declcall(kind(1))(0); };
    auto passed = [](auto v) { return category(base, declcall(kind(v))(v)); };
    auto braced = [](auto v) { return Narrow{base, declcall(kind(v))(v)}; };
    int (*pointer)(double) = dependent;
    assert(dependent(1) == 11 && pointer(1.5) == 12 && fixed(1) == 101 && constant(1) == 11);
    assert(passed(1.5) == 12 && braced(1).value == 10);
    assert(in_template<int>() == 21 && in_template<double>() == 22);
}
