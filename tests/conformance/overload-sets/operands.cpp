// A set can be the operand of any operator, and brings no function of the lowering's along.
// enable: overload-sets
#include <cassert>
#include <cmath>
#include <string>
#include <vector>

int kind(int) { return 1; }
int kind(double) { return 2; }

struct Tally {
    int total = 0;
    Tally& operator<<(auto of) { return total += of(1), *this; }
    Tally& operator+=(auto of) { return total += of(1.0), *this; }
    int add(int by) { return total += by; }
    int add(double) { return 0; }
    int operator[](auto of) const { return of(1.0); }
};
int operator-(auto of, Tally) { return of(1); }

// The runtime headers have functions of these names.
int take(auto of) { return of(1.0); }
int skip(auto of) { return of(1); }
int make_set(auto of, auto other) { return of(1) + other(1); }

template <auto F> void discard() { F(2.5); }

int main() {
    Tally tally;
    tally << kind << kind;
    tally += kind;
    assert(tally.total == 4 && tally[kind] == 2 && kind - tally == 1);
    assert((tally.*&Tally::add)(1) == 5);

    assert(take(kind) == 2 && skip(kind) == 1 && make_set(kind, kind) == 2);
    {
        int kind(int), kind(double);
        assert(take(kind) == 2 && skip(kind) == 1);
    }
    discard<std::sin>();

    auto make_text = &std::string::basic_string;
    auto make_numbers = &std::vector<int>::vector;
    assert(make_text(2, 'a') == "aa" && make_numbers(3).size() == 3);
}
