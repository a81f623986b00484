// A set of members, or one with default arguments, hands a replacement's target the caller's own argument.
// enable: replacement-functions overload-sets
#include <cassert>

int scaled(double euros, int by) { return static_cast<int>(euros * by); }
int cents_of(double euros) { return static_cast<int>(euros * 100); }
auto scale(int, int by = 10) = &scaled;
int scale(const char*) { return -1; }

struct Till {
  int exact(double euros) { return static_cast<int>(euros * 100); }
  auto cents(int) = &Till::exact;
  int cents(const char*) { return -1; }
  static auto fixed(int) = &cents_of;
  static int fixed(const char*) { return -1; }
};

int price(auto convert) { return convert(2.5); }

int main() {
  Till till;
  auto cents = &Till::cents;
  auto fixed = Till::fixed;
  assert((till.*cents)(2.5) == 250 && ((&till)->*cents)("") == -1);
  assert(fixed(2.5) == 250 && (till.*fixed)(2.5) == 250);
  assert(price(scale) == 25 && price(till.fixed) == 250 && price(cents_of) == 250);
}
