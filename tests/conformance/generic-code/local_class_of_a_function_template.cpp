// A member of a local class is another function in each instantiation of the template around it.
#include <cassert>

template <class T>
int size_of() {
    struct Local {
        static int size() { return sizeof(T); }
        static int twice(int) { return 2 * sizeof(T); }
        static int twice(double) { return -1; }
        int own(T) const { return 1; }
    };
    Local local;
    assert((local.*declcall(local.own(T())))(T()) == 1);
    assert(declcall(Local::twice(1))(1) == 2 * sizeof(T));
    assert(declcall(Local::size()) == &Local::size);
    return declcall(Local::size())();
}

int main() {
    assert(size_of<char>() == 1);
    assert(size_of<long>() == sizeof(long));
}
