// A default argument of a replacement function initializes the target's parameter, through a set too.
// enable: overload-sets replacement-functions
#include <cassert>

int moves = 0;
struct Ink {
    int amount;
    Ink(int amount) : amount(amount) {}
    Ink(Ink&& other) : amount(other.amount) { ++moves; }
};
double stroke(double length, Ink ink) { return length * ink.amount; }
auto draw(int, Ink = Ink(4)) = &stroke;
void draw(const char*) {}
double trace(double length) { return length; }

double with(auto tool) { return tool(0.5); }

int main() {
    auto tool = draw;
    assert(tool(2.5) == 10);
    assert(with(draw) == 2 && with(&trace) == 0.5);
    assert(moves == 0);
}
