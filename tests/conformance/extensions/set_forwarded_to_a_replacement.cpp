// A call in a system header is refused if it would convert an argument for a replacement function.
// enable: replacement-functions overload-sets
#include <functional>

int cents_of(double euros);
auto cents(int) = &cents_of;
int cents(const char*);
struct Till {
  int exact(double euros);
  auto cents(int) = &Till::exact;
  int cents(const char*);
};

int whole = std::invoke(cents, 2);
int text = std::invoke(cents, "free");
int fraction = std::invoke(cents, 2.5);  // error: would convert an argument
int member = std::invoke(&Till::cents, Till{}, 2.5);  // error: would convert an argument
