// A using-declaration republishes a member replacement from a private or protected base.
// enable: replacement-functions
#include <cassert>
#include <utility>

struct Padding {
  long unused = -1;
};
struct Gauge {
  double level = 1;
  double plus(double more) const { return level + more; }
  double& at(double index) { return level += index; }
  double moved(double more) && { return level * more; }
  static double twice(double value) { return 2 * value; }
  static double minus(const Gauge& gauge, double less) { return gauge.level - less; }
  bool equals(double other) const { return level == other; }

  auto add(int) const = &Gauge::plus;
  auto take(int) && = &Gauge::moved;
  auto scale(int) const = &Gauge::twice;
  auto subtract(int) const = &Gauge::minus;
  auto operator[](int) = &Gauge::at;
  auto operator+(int) const = &Gauge::plus;
  auto operator==(int) const = &Gauge::equals;
};
class Tank : Padding, Gauge {
 public:
  using Gauge::add, Gauge::take, Gauge::scale, Gauge::subtract;
  using Gauge::operator[], Gauge::operator+, Gauge::operator==;
  double inside(double more) const { return add(more); }
};
struct Cistern : Tank {};
template <class T> struct Shared : protected virtual T {
  using T::add;
};

struct Plain {
  int add(int more) const { return more; }
};
template <class T> double add_to(const T& gauge, double more) { return gauge.add(more); }
template <class... T> double sum(const Tank& tank, T... each) { return (tank + ... + each); }

int main() {
  double half = 0.5, one = 1.25;
  Tank tank;
  const Cistern cistern;
  assert(tank.add(half) == 1.5 && (&cistern)->add(half) == 1.5 && tank.inside(half) == 1.5);
  assert(Tank{}.take(half) == 0.5 && tank.scale(half) == 1 && tank.subtract(half) == 0.5);
  assert(tank + half == 1.5 && sum(tank, half, half) == 2 && tank != one);
  assert(tank[half] == 1.5);
  assert(Shared<Gauge>{}.add(half) == 1.5);
  auto next = [&] { return half; };
  assert(std::as_const(tank).subtract(next()) == 1 && std::as_const(tank).add(next()) == 2);
  assert(add_to(tank, half) == 2 && add_to(Gauge{}, half) == 1.5 && add_to(Plain{}, half) == 0);
}
