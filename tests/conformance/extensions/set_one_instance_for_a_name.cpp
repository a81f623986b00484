// A class or variable template keeps one instance for a name that gains an overload, however the set gets there.
// enable: overload-sets
#include <cassert>
#include <type_traits>

template <auto F> struct CountCalls {
  static inline int count = 0;
  auto operator()(auto... arguments) { return ++count, F(arguments...); }
};
template <auto> int counter = 0;
template <class F, class Tag = void> struct ByType {
  static int& count() { static int value; return value; }
};
template <auto F> using Alias = CountCalls<F>;
template <class F> struct Held { F function; };
template <auto F> int count_of(CountCalls<F> counting) { return counting.count; }

int f(int) { return 1; }
int f(const char*) { return 0; }

int counted(auto F, auto... arguments) {
  CountCalls<decltype(F){}>::count++;
  ++counter<decltype(F){}>;
  ++ByType<decltype(F)>::count();
  return F(arguments...);
}
template <auto F> int delegated(double value) {
  CountCalls<F> counting;
  return counting(value);
}

int a = counted(f, 1.2);
int first = delegated<f>(1.2);
Held early{f};

int f(double) { return 2; }

int b = counted(f, 1.2);
int second = delegated<f>(1.2);
Held late{f};

int main() {
  assert(a == 1 && b == 2 && first == 1 && second == 1);
  assert(CountCalls<f>::count == 4 && Alias<f>::count == 4 && count_of(Alias<f>{}) == 4);
  assert(counter<f> == 2 && (ByType<decltype(f), void>::count() == 2));
  assert(early.function(1) == 1 && late.function(1) == 1);
}
