// The default arguments of a replacement function survive a declcall that another has as its target.
// enable: replacement-functions
#include <cassert>
#include <compare>

namespace lib {
struct ComparableTrait {
  std::strong_ordering (*compare)(const void*, const void*);
};
template <class A, class B>
constexpr ComparableTrait Comparable = {
    .compare = +[](const void* x, const void* y) noexcept -> std::strong_ordering {
      return *static_cast<const A*>(x) <=> *static_cast<const B*>(y);
    }};

struct MatrixRef {
  const void* data;
};
template <class Element> struct Matrix {
  Element element;
  operator MatrixRef() const { return {&element}; }
};
auto broadcast(MatrixRef x, const MatrixRef& y, ComparableTrait trait) -> Matrix<std::strong_ordering> {
  return {trait.compare(x.data, y.data)};
}
bool operator<(Matrix<std::strong_ordering> order, int) { return order.element < 0; }

template <class E1, class E2>
auto helper(const Matrix<E1>&, const Matrix<E2>&, ComparableTrait = Comparable<E1, E2>) = &broadcast;

template <class E1, class E2>
auto operator<=>(const Matrix<E1>& x, const Matrix<E2>& y) = __builtin_calltarget(helper(x, y));
}  // namespace lib

double mix(double a, double b, double c) { return a + 10 * b + 100 * c; }
auto blend(int, int = 2, int = 3) = &mix;
auto shade(int x) = declcall(blend(x));
auto tint(int x, int y) = declcall(blend(x, y));
auto wash(int x, int y = 5) = declcall(blend(x, y));
auto dye(int x) = declcall(shade(x));

int main() {
  lib::Matrix<int> one{1};
  lib::Matrix<long> two{2};
  assert((one <=> two).element < 0 && (two <=> one).element > 0 && operator<=>(one, one).element == 0);
  assert(one < two && !(two < one));
  assert(declcall(one <=> two) == &lib::broadcast);

  double half = 0.5;
  assert(shade(half) == 320.5 && tint(half, half) == 305.5 && dye(half) == 320.5);
  assert(wash(half) == 350.5 && wash(half, half) == 305.5);
}
