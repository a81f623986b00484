// A variable that holds a set counts as used, though its unified call goes straight to a function.
// enable: overload-sets unified-call
#include <cassert>
#pragma GCC diagnostic error "-Wunused-variable"
#pragma GCC diagnostic error "-Wunused-but-set-variable"

int twice(int number) { return 2 * number; }
double twice(double number) { return 2 * number; }

int main() {
    auto doubled = &twice;
    int result = .doubled(4);
    assert(result == 8);
}
