// The callee is a member of a partial specialization of a private member template, or of an explicit
// specialization whose argument is written with a name of its own namespace.
#include <cassert>

template <class T> class Box {
    template <class U, bool = (sizeof(U) < 8)> struct Policy {
        static int cost(U) { return 1; }
    };
    template <class U> struct Policy<U, false> {
        template <class V> static int cost(V&&) { return 2; }
    };

public:
    template <class U> int cost(U value) { return declcall(Policy<U>::cost(value))(value); }
};

namespace shapes {
enum class Kind { round, square };
template <Kind> struct Maker;
template <> struct Maker<Kind::square> {
    template <class T> static int sides(T) { return 4; }
};
template <class T> int sides(T size) { return declcall(Maker<Kind::square>::sides(size))(size); }
}

int main() {
    assert(Box<int>().cost('a') == 1 && Box<int>().cost(1.5) == 2);
    assert(shapes::sides(1) == 4);
}
