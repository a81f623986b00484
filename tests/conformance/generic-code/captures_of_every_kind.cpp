// An operand sees each kind of capture as the call beside it does.
#include <cassert>

struct Counter {
    int touch() { return 1; }
    int touch() const { return 2; }
};
int touch(Counter&, int) { return 1; }
int touch(const Counter&, int) { return 2; }

template <class T> struct Holder {
    T counter;
    int by_this() {
        return [this](auto n) { return declcall(touch(counter, n))(counter, n); }(1);
    }
    int by_copy_of_this() {
        return [*this](auto n) { return declcall(touch(counter, n))(counter, n); }(1);
    }
    int own(int) { return 1; }
    int own(int) const { return 2; }
    int implicit_member() {
        return [this](auto n) { return (this->*declcall(own(n)))(n); }(1);
    }
};

template <class T> void check(T counter) {
    assert([=](auto n) { return declcall(touch(counter, n))(counter, n); }(1) == 2);
    assert([=](auto n) mutable { return declcall(touch(counter, n))(counter, n); }(1) == 1);
    assert([&](auto n) { return declcall(touch(counter, n))(counter, n); }(1) == 1);
    assert([c = counter](auto n) { return declcall(touch(c, n))(c, n); }(1) == 2);
    assert([&c = counter](auto n) { return declcall(touch(c, n))(c, n); }(1) == 1);
    assert([counter](auto) { return (counter.*declcall(counter.touch()))(); }(1) == 2);
    assert([counter] { return declcall(touch(counter, 1))(counter, 1); }() == 2);
    assert([counter](auto) { return [&](auto n) { return declcall(touch(counter, n))(counter, n); }(1); }(1) == 2);
}

int main() {
    check(Counter{});
    Holder<Counter> holder;
    assert(holder.by_this() == 1 && holder.by_copy_of_this() == 2 && holder.implicit_member() == 1);
}
