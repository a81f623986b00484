// The result of a static member function is not moved where other instantiations call a non-member.
// enable: unified-call
#include <cassert>

int moves = 0, objects = 0;
struct Sheet {
    int lines;
    Sheet(int lines) : lines(lines) {}
    Sheet(Sheet&& other) : lines(other.lines) { ++moves; }
    int count() const { return lines; }
};
struct Press {
    static Sheet print(int lines = 3) { return lines; }
};
struct Pen {};
Sheet print(Pen) { return 1; }
template <class T> T make() { return ++objects, T{}; }

template <class T> int printed() { return .(make<T>()).print().count(); }

// Here the first call is the same in each instantiation, and the second is not.
struct Stamp {
    static Stamp print() { return {}; }
    Stamp() = default;
    Stamp(Stamp&&) { ++moves; }
};
int count(const Stamp&) { return 7; }
template <class T> int counted() { return .(make<T>()).print().count(); }

int main() {
    assert(printed<Press>() == 3 && printed<Pen>() == 1);
    assert(counted<Press>() == 3 && counted<Stamp>() == 7);
    assert(objects == 4 && moves == 0);
}
