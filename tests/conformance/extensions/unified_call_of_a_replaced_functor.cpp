// A unified call of a function object whose call operator is replaced is the call of the target.
// enable: replacement-functions unified-call
#include <cassert>

int moves = 0;
struct Ink {
    Ink() = default;
    Ink(Ink&&) { ++moves; }
};
double stroke(double length, Ink, Ink) { return length; }
struct Brush {
    auto operator()(int, Ink, Ink = Ink()) const = &stroke;
};
double trace(double length, Ink) { return -length; }
struct Easel {
    Brush brush;
};

double with(auto tool) { return .tool(2.5, Ink()); }

int main() {
    Brush brush;
    Easel easel;
    assert(.brush(1.5, Ink()) == 1.5 && (.easel.brush(0.5, Ink())) == 0.5);
    assert(with(brush) == 2.5 && with(&trace) == -2.5);
    assert(moves == 0);
}
