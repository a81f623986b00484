// Overloaded member templates lead with a parameter that only the caller can give. GCC finds a cast ambiguous.
#include <cassert>

struct Tank {
    int level;

    template <class Unit, class Amount, class Vessel>
    static int gauge(Amount, Vessel) { return 1; }
    template <class Unit, class Amount>
    static int gauge(Amount, Tank) { return 2; }

    template <class Unit, class Amount, class Vessel>
    int fill(Amount, Vessel) const { return 3; }
    template <class Unit, class Amount>
    int fill(Amount, Tank) const { return level; }

    template <int Scale, class Amount, class Vessel>
    int drain(Amount, Vessel) { return 5; }
    template <int Scale, class Amount>
    int drain(Amount, Tank) { return Scale; }
};

template <class Amount>
int looked_up(Amount amount, Tank tank) {
    return declcall(Tank::gauge<char>(amount, tank))(amount, tank) +
           (tank.*declcall(tank.fill<char>(amount, tank)))(amount, tank) +
           (tank.*declcall(tank.drain<10>(amount, tank)))(amount, tank);
}

int main() {
    Tank tank{4};
    assert(declcall(Tank::gauge<char>(1, tank))(1, tank) == 2);
    assert((tank.*declcall(tank.fill<char>(1, tank)))(1, tank) == 4);
    assert((tank.*declcall(tank.drain<6>(1, tank)))(1, tank) == 6);
    assert(looked_up(short(1), tank) == 16);
    // Where the compiler takes the cast, the pointer is the function's own.
    assert((declcall(Tank::gauge<char>(1, 2)) == static_cast<int (*)(int, int)>(&Tank::gauge<char>)));
}
