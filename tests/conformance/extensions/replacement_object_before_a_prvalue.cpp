// The object comes first, and an argument that cannot be moved still initializes the target's parameter.
// enable: replacement-functions
#include <cassert>

int counter = 0;
int next() { return ++counter; }
struct Fixed {
    int value;
    Fixed(int v) : value(v) {}
    Fixed(Fixed&&) = delete;
};
struct Number;
Number& append(Number& number, Fixed digit);
struct Number {
    int value = 0;
    auto push(const Fixed&) = &append;
};
Number& append(Number& number, Fixed digit) { return number.value = number.value * 10 + digit.value, number; }

Number numbers[3];
Number& at(int index) { return numbers[index]; }
// The argument evaluates the same site again, for another object.
int fill(int depth) { return depth < 0 ? 1 : at(depth).push(Fixed(fill(depth - 1) + 1)).value; }

int main() {
    Number number;
    assert(number.push(Fixed(next())).push(Fixed(next())).push(Fixed(next())).value == 123);
    assert(fill(2) == 4 && numbers[0].value == 2 && numbers[1].value == 3);
}
