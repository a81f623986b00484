// A qualified name is one set in two units, however it is spelled. Other overloads make another set.
// enable: overload-sets
#include <cassert>

#include "shared.hpp"

static int own(int) { return 1; }
static int own(double) { return 2; }
static int mixed(int) { return 10; }

int main() {
  assert(++Count<geo::area>::uses == 2 && takes(geo::area) == 1 && in_header() == 1);
  assert(on_one(geo::area) == 1 && on_one(own) == 1 && on_one(mixed) == 10);
  assert(elsewhere() == 3 + 500 + 20);
}
