// Passes overloaded functions by their names, with no lambda around them.
// enable: overload-sets
#include <algorithm>
#include <cassert>
#include <cmath>
#include <cstdio>
#include <functional>
#include <string>
#include <vector>

struct Gauge {
    double level = 0;
    void set(double value) { level = value; }
    void set(const std::string& text) { level = std::stod(text); }
};

void show(double value) { std::printf("%g\n", value); }
void show(const Gauge& gauge) { std::printf("gauge at %g\n", gauge.level); }

// One object serves both calls, each of which picks its own overload.
void report(const Gauge& gauge, auto print) {
    print(gauge);
    print(gauge.level * 100);
}

int main() {
    std::vector<double> squares{0.25, 0.81};
    std::ranges::transform(squares, squares.begin(), std::sqrt);
    std::ranges::for_each(squares, show);

    Gauge gauge;
    auto adjust = std::bind_front(&Gauge::set, &gauge);
    adjust(squares[0]);
    adjust("0.75");
    report(gauge, show);
    assert(gauge.level == 0.75);
}
