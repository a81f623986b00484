// An overload that is declared after the deduction stays out of the set, even in the argument's namespace.
// enable: overload-sets
#include <cassert>
#include <functional>

struct Parcel {};
int weigh(const Parcel&) { return 1; }
int weigh(int) { return 0; }
auto early = weigh;
int weigh(Parcel&) { return 2; }

int main() {
  Parcel parcel;
  assert(early(parcel) == 1 && std::invoke(early, parcel) == 1 && std::invoke(weigh, parcel) == 2);
}
