#include "units.hpp"

double elsewhere() {
    ++units::Tally<units::kind>::count;
    return units::halved(units::Length{8}) + units::kind_of(units::Length{}) + units::next_ticket(10);
}
