// This file is not lowered: the header that it includes is standard C++ already.
#include <cstdio>
#include <units.hpp>

int main() {
    std::printf("%.1f m\n", units::from_feet({10}));
    std::printf("%.1f m\n", units::from_miles({2}));
}
