// However a call is spelled, the target gets the original argument and not the converted one.
// enable: replacement-functions
#include <cassert>

double same(double value) { return value; }
auto pass(int) = &same;

struct Length { double metres; };
double add(Length length, double more) { return length.metres + more; }
bool is_shorter(Length length, double than) { return length.metres < than; }
bool is_longer(Length length, double than) { return length.metres > than; }
auto operator+(Length, int) = &add;
auto operator<(Length, int) = &is_shorter;
auto operator>(Length, int) = &is_longer;

struct Scale {
    double apply(double value) const { return value; }
    auto operator*(int) const = &Scale::apply;
    auto operator()(int) const = &Scale::apply;
};

// The argument's type is fixed here, and its value is not.
template <int N> double of_parameter() { return pass(N + 0.5); }

// The target is specialized between the call and its instantiation.
template <class T> int rank(T) { return 1; }
template <class T> auto ranked(T) = &rank<T>;
template <class T> int ask(T value) { return ranked(value); }
template <> int rank<int>(int) { return 2; }

template <class T> struct Cell {
    T value;
    static bool equal(const Cell& left, const Cell& right) { return left.value == right.value; }
    friend auto operator==(const Cell&, const Cell&) = &equal;
};
template <class T> struct Query {
    static double match(Query, double value) { return value; }
    friend auto operator==(Query, double) = &match;
};

int main() {
    assert(Cell<int>{1} != Cell<int>{2});
    assert((Query<int>{} == 0.5) == 0.5);
    assert(::pass(0.5) == 0.5 && (pass)(0.5) == 0.5 && (::pass)(0.5) == 0.5);
    Length one{1};
    assert(operator+(one, 0.25) == 1.25 && ::operator+(one, 0.25) == 1.25);
    assert(operator<(one, 1.5) && operator>(Length{1.25}, 1.5) == false);
    Scale scale;
    assert(scale.operator*(0.5) == 0.5 && (&scale)->operator()(0.5) == 0.5);
    assert(of_parameter<1>() == 1.5 && of_parameter<2>() == 2.5);
    assert(ask(1) == 2);
}
