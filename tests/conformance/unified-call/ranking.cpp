// The merged candidates are ranked by every rule of overload resolution.
// enable: unified-call
#include <cassert>
#include <concepts>
#include <initializer_list>
#include <utility>

enum Via { member, free_function };

struct Base {
    Via inherited() const { return member; }
    Via brought(int) { return member; }
};
struct Box : Base {
    using Base::brought;
    Via brought(const char*) { return member; }
    template <class T> Via generic(T) { return member; }
    Via concrete(int) { return member; }
    template <class T> Via ordered(T) { return member; }
    template <class T> Via special(T*) { return member; }
    template <class T> Via alike(T) { return member; }
    template <class T> Via limited(T) { return member; }
    Via torn(long) { return member; }
    Via torn(unsigned) { return member; }
    Via moved() const { return member; }
    Via temporary() { return member; }
    Via qualified() && { return member; }
    Via removed(long) = delete;
    Via null(void*) { return member; }
    Via listed(std::initializer_list<long>) { return member; }
    Via open(...) { return member; }
    Via optional(long, int = 0) { return member; }
    Via area() const { return member; }
    Via callback(long (*)(long)) { return member; }
    Via beaten(int) { return member; }

private:
    Via hidden(long) { return member; }
};

Via inherited(const Box&) { return free_function; }
Via brought(Box&, int) { return free_function; }
Via generic(Box&, int) { return free_function; }
template <class T> Via concrete(Box&, T) { return free_function; }
template <class T> Via ordered(Box&, T*) { return free_function; }
template <class T> Via special(Box&, T) { return free_function; }
template <class T> Via alike(Box&, T) { return free_function; }
template <std::integral T> Via limited(Box&, T) { return free_function; }
Via torn(Box&, int) { return free_function; }
Via moved(Box&&) { return free_function; }
Via temporary(const Box&) { return free_function; }
Via qualified(const Box&) { return free_function; }
Via removed(Box&, int) { return free_function; }
Via null(Box&, int) { return free_function; }
Via listed(Box&, std::initializer_list<int>) { return free_function; }
Via open(Box&, double) { return free_function; }
Via optional(Box&, double, int = 0) { return free_function; }
Via hidden(Box&, int) { return free_function; }
template <class T> auto area(const T& shape) { return shape.width * shape.height; }
Via callback(Box&, int (*)(int)) { return free_function; }
int step(int value) { return value; }
int step(double) { return 0; }
template <class T> Via beaten(Box&, T) { return free_function; }
template <class B> Via beaten(B&, int) { return free_function; }

int main() {
    Box box;
    int number = 0;
    assert(.box.inherited() == free_function && .box.brought(1) == member);
    assert(.box.generic(1) == free_function && .box.generic(1L) == member);
    assert(.box.concrete(1) == member && .box.concrete(1L) == free_function);
    assert(.box.ordered(&number) == free_function && .box.special(&number) == member);
    assert(.box.alike(1) == member);
    assert(.box.limited(1) == free_function && .box.limited(0.5) == member);
    assert(.box.torn(1) == free_function && .box.beaten(1) == member);
    assert(.moved(Box{}) == free_function && .moved(box) == member);
    assert(.temporary(Box{}) == member);
    assert(.qualified(std::move(box)) == member && .qualified(box) == free_function);
    assert(.box.removed(1) == free_function && .box.hidden(1) == free_function);
    assert(.box.null(0) == free_function && .box.null(nullptr) == member);
    assert(.box.listed({1, 2}) == free_function && .box.listed({1L}) == member);
    assert(.box.open(1) == free_function && .box.open("text") == member);
    assert(.box.optional(1) == member && .box.optional(1.0f) == free_function);
    assert(.box.area() == member && .box.callback(step) == free_function);
}
