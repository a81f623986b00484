// A replaced operator evaluates its operands in the order of the built-in one, and moves none of them.
// enable: replacement-functions
#include <cassert>

int trace = 0, copies = 0;
struct Part {
    Part() = default;
    Part(const Part&) { ++copies; }
};
struct Sink;
int put(Sink&, long);
int keep(Sink&, Part);
struct Sink {
    auto operator[](int) = &put;
    auto operator()(int) = &put;
    auto operator+=(int) = &put;
    auto hold(const Part&) = &keep;

    static int three(Sink&, long a, long b) { return int(a + b); }
    auto padded(int, long = 7) = &three;
} sink;
auto operator<<(Sink&, int) = &put;
int put(Sink&, long) { return trace; }
int keep(Sink&, Part) { return trace; }

Sink& left() { return trace = 1, sink; }
int right() { return trace = trace * 10 + 2; }
Part part;
Part& other() { return trace = trace * 10 + 2, part; }

struct Plain { int operator[](int) { return -1; } };
template <class T> int at(T& (*get)()) { return get()[right()]; }
Plain& plain() { static Plain p; return p; }
const int* const& pointer() { static const int values[200] = {}; static const int* p = values; return trace = 0, p; }

int main() {
    assert(left()[right()] == 12 && left()(right()) == 12 && (left() << right()) == 12);
    assert((left() += right()) == 1);
    assert(left().hold(other()) == 12 && copies == 1);
    assert(left().padded(right()) == 19);
    assert(at(left) == 12 && at(plain) == -1 && at(pointer) == 0);
}
