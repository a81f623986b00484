// enable: overload-sets
#include "shared.hpp"

using namespace geo;

int geo::area(long) { return 1; }
int geo::area(const char*) { return 2; }
int takes(decltype(area) function) { return function(1); }
int counted = ++Count<area>::uses;

namespace geo {
int area(int) { return 3; }
}
static int own(int) { return 500; }
static int own(double) { return 600; }
int mixed(long) { return 0; }
static int mixed(int) { return 20; }

int elsewhere() { return on_one(area) + on_one(own) + on_one(mixed); }
