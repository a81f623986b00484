// Devirtualized pointers compare equal by function, serve as template arguments, and suit local classes.
#include <cassert>
#include <utility>

struct Base {
    virtual ~Base() = default;
    virtual int first() const { return 1; }
    virtual int second() const { return 2; }
    virtual int third() const { return 3; }
};
struct Derived : Base {
    int first() const override { return -1; }
    int second() const override { return -2; }
    int third() const override { return -3; }
};

template <auto Member> int call(const Base& object) { return (object.*Member)(); }
template <class T> auto first_of() { return declcall(std::declval<T&>().Base::first()); }
constexpr auto third = declcall(Derived{}.Base::third());

struct Deep {
    virtual int depth() { return 4; }
    auto own() { return declcall(Deep::depth()); }
};

int main() {
    Derived object;
    assert(declcall(object.Base::first()) == declcall(Base{}.Base::first()));
    assert(declcall(object.Base::first()) == first_of<Derived>());
    assert(declcall(object.Base::first()) != declcall(object.Base::second()));
    assert(call<declcall(object.Base::second())>(object) == 2);
    assert(call<third>(object) == 3);

    struct Deeper : Deep {
        int depth() override { return 5; }
    };
    struct Deepest : Deeper {
        int depth() override { return 6; }
    } deepest;
    assert((deepest.*deepest.own())() == 4);
    assert((deepest.*declcall(deepest.Deeper::depth()))() == 5);
}
