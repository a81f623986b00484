// All four features work together, in a header that two units instantiate in different ways.
// enable: replacement-functions overload-sets unified-call
// flags: -Iinclude
#include <cassert>
#include "units.hpp"

int main() {
    using namespace units;
    Length length{3};
    Mass mass{5};
    assert(halved(length) == 1.5 && halved(mass) == 2.5 && .length.times(0.5) == 1.5);
    assert(kind_of(length) == 1 && kind_of(mass) == 2);
    assert(declcall(.times(length, 1)) == &Length::scaled && declcall(.mass.times(1)) == &weighed);

    auto kinds = kind;
    assert(.mass.kinds() == 2 && declcall(kinds(mass))(mass) == 2);
    assert(elsewhere() == 15 && Tally<units::kind>::count == 1 && next_ticket(1) == 11);
}
