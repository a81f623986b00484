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

template <class T>
int from_local_base() {
    struct Base {
        static int size() { return sizeof(T); }
    };
    struct Local : Base {};
    return declcall(Local::size())();
}

template <class Base>
int from_given_base() {
    struct Local : Base {};
    return declcall(Local::size())();
}

template <class T>
int from_within() {
    class Local {
        static int size() { return sizeof(T); }

    public:
        static int get() { return declcall(Local::size())(); }
    };
    return Local::get();
}

struct One { static int size() { return 1; } };
struct Two { static int size() { return 2; } };

int main() {
    assert(from_local_base<char>() == 1 && from_local_base<short>() == 2);
    assert(from_given_base<One>() == 1 && from_given_base<Two>() == 2);
    assert(from_within<char>() == 1 && from_within<short>() == 2);
    assert(size_of<char>() == 1);
    assert(size_of<long>() == sizeof(long));
}
