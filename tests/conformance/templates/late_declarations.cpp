// The instantiation comes before the winner is declared, or within the class that declares it.
#include <cassert>
#include <type_traits>
#include <utility>

template <class T> int show(const T& value) { return declcall(describe(value))(value); }
template <class T> constexpr auto stepper = declcall(std::declval<T&>().step(1));
template <class T> auto eager(const T& value) { return declcall(describe(value)); }

namespace shop {
struct Order {};
int early_use() { return show(Order{}); }
int describe(const Order&) { return 1; }

struct Cart {
    int step(int) { return 2; }
    int step(double) { return -1; }
    int self_call() { return (this->*stepper<Cart>)(0); }
    friend int describe(const Cart&) { return 3; }
    int self_show() const { return eager(*this)(*this) + show(*this); }
};

struct Tree { int depth; };
int describe(const Tree& tree) { return tree.depth ? eager(tree)({tree.depth - 1}) + 1 : 0; }
}  // namespace shop

template <class Derived> struct Mixin {
    int dispatch() { return (static_cast<Derived*>(this)->*declcall(std::declval<Derived&>().act(1)))(1); }
};
class Actor : public Mixin<Actor> {
    friend struct Mixin<Actor>;
    int act(long) { return 4; }
    int act(char*) { return -1; }

public:
    int go() { return dispatch(); }
};

template <class T> class Keeper {
    int hidden(T) { return 5; }
    int hidden(T*) { return -1; }

protected:
    static int shared(T) { return 6; }

public:
    int own() { return (this->*declcall(hidden(T{})))(T{}); }
};
template <class T> struct Heir : Keeper<T> {
    int inherited() { return declcall(Keeper<T>::shared(T{}))(T{}); }
};

int main() {
    assert(shop::early_use() == 1 && shop::Cart{}.self_call() == 2);
    assert(shop::Cart{}.self_show() == 6 && describe(shop::Tree{3}) == 3);
    assert(Actor{}.go() == 4);
    assert(Keeper<int>{}.own() == 5 && Keeper<char>{}.own() == 5 && Heir<long>{}.inherited() == 6);
}
