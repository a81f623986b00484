// Dependent sites nest, in each other and in the signature of a lambda.
#include <cassert>

int step(int value) { return value + 1; }
long step(long value) { return value + 10; }

template <class T> T four_deep(T value) {
    return declcall(step(declcall(step(declcall(step(declcall(step(value))(value)))(value)))(
        value)))(value);
}

template <class T> T in_parameters(T value) {
    auto both = [](decltype(declcall(step(T{}))) first,
                   decltype(declcall(step(declcall(step(T{}))(T{})))) second) {
        return second(first(T{}));
    };
    return both(step, step) + value;
}

int main() {
    assert(four_deep(1) == 2 && four_deep(1L) == 11);
    assert(in_parameters(0) == 2 && in_parameters(0L) == 20);
}
