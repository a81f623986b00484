// Replaced operators reach their targets from concepts, class templates and redeclared templates.
// enable: replacement-functions
#include <cassert>

struct Length {
  double metres;
};
constexpr Length stretch(Length length, double factor) noexcept { return {length.metres * factor}; }
auto operator*(Length, int) = &stretch;
int label(Length, const char*);
auto operator+(Length, bool) = &label;

template <class T> concept Adds = requires(Length length, T other) { length + other; };
template <double Factor> concept IsLong = (Length{1} * Factor).metres > 2;
static_assert(Adds<const char*> && !Adds<int> && IsLong<2.5>);

template <double... Factors> constexpr Length product = (Length{1} * ... * Factors);
static_assert(product<2.5, 3.0>.metres == 7.5);

template <class... T> auto declared(T... each) noexcept(noexcept((... * each))) -> decltype((... * each));
template <class... T> auto declared(T... each) noexcept(noexcept((... * each))) -> decltype((... * each)) {
  return (... * each);
}
#define PRODUCT(pack) (Length{1} * ... * pack)
template <class... T> Length never_instantiated(T... each) { return (Length{1} * ... * each); }

template <class T> struct Box {
  T value;
  static bool holds(const Box& box, double other) { return box.value == other; }
  friend auto operator==(const Box&, int) = &Box::holds;
};

namespace plane {
struct Side {
  double metres;
};
Length of_side(Side side, double factor) { return {side.metres * factor}; }
auto operator*(Side, int) = &of_side;
// No argument-dependent lookup finds this one.
Length operator*(Length length, const char*) { return {-length.metres}; }
template <class... T> Length mixed(T... each) { return (... * each); }
}  // namespace plane

int main() {
  double more = 2.5;
  assert(declared(Length{2}, more).metres == 5);
  assert([](auto... each) { return PRODUCT(each); }(more).metres == 2.5);
  assert(!(Box<double>{2.5} != more) && more == Box<float>{2.5f});
  assert(plane::mixed(plane::Side{2}, more, "", 0.5).metres == -2.5);
}
