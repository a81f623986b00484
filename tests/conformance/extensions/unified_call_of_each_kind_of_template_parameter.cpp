// A class template's parameter is the callee of a unified call, and differs between instantiations.
// enable: unified-call overload-sets
#include <cassert>

int one(int) { return 1; }
int two(int) { return 2; }
int several(int) { return 3; }
int several(char*) { return 0; }
struct Four {
    int operator()(int) const { return 4; }
};

template <auto callee> struct Caller {
    int run() { return .callee(1); }
};

int main() {
    assert(Caller<&one>().run() == 1);
    assert(Caller<&two>().run() == 2);
    assert(Caller<&several>().run() == 3);
    assert(Caller<Four{}>().run() == 4);
}
