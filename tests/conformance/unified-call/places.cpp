// A unified call starts wherever an operand can, and its lookup is that of its place.
// enable: unified-call
#include <algorithm>
#include <cassert>
#include <memory>
#include <ranges>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

namespace geo {
struct Point { int x = 1; int get() const { return x; } };
int size(Point) { return 2; }
constexpr int doubled(int value) { return 2 * value; }
}
using geo::doubled;
using Number = long;
int total = 0;
void bump(int by) { total += by; }

int at_namespace_scope = .doubled(4);
static_assert(.doubled(2) == 4 && .(3).doubled().doubled() == 12);
int array[.doubled(1)] = {.doubled(1), .total.doubled()};

class Holder {
public:
    int size() const { return 7; }
    int scaled(int by) const { return by * .size(*this); }
    int sizes(geo::Point point, const std::string& text) const {
        return .size(point) + .text.size() + .point.size() + .scaled(1) + .secret(*this);
    }
    static int from_static(geo::Point point) { return .size(point); }
    int initialized = .doubled(5);

private:
    int secret() const { return 100; }
};

template <class Range, class F> auto mapped(const Range& range, F function) {
    std::vector<decltype(function(*range.begin()))> result;
    for (const auto& each : range) .result.push_back(function(each));
    return result;
}
template <class T> int sum_of_squares(const std::vector<T>& values, int bonus) {
    return .values.mapped([](T v) { return v * v; }).mapped([&](T v) { return v + bonus; }).back();
}

int main() {
    int one = 1;
    if (one) .one.bump(); else .bump(2);
    for (int i = 0; i < 1; ++i) { .i.bump(); }
    .one.bump();
    switch (one) { case .doubled(0): break; default: .one.bump(); }
    (void).doubled(1);
    assert(total == 3 && (Number).one.doubled() == 2 && 3 > .one.doubled());
    assert((one ? .one.doubled() : .doubled(2)) == 2 && -.one.doubled() == -2 && sizeof .doubled(1) == 4);
    assert(at_namespace_scope == 8 && array[0] == 2);

    geo::Point point, *pointer = &point;
    auto owner = std::make_unique<geo::Point>();
    assert(.pointer->size() == 2 && .owner->get() == 1 && .owner->size() == 2 && .owner.get());
    assert(.geo::size(point) == 2 && .geo::Point().size() == 2 && .geo::Point{3}.get() == 3);
    assert(.static_cast<int>(2.5).doubled() == 4 && .array[0].doubled() == 4);
    assert(Holder().sizes(point, "abc") == 114 && Holder::from_static(point) == 2);
    assert(Holder().initialized == 10);

    std::vector<int> numbers{3, 1, 2}, others;
    std::sort(.begin(numbers), .numbers.end());
    .swap(numbers, others);
    assert(.size(others) == 3 && .others.ssize() == 3 && .empty(numbers) && .std::size(array) == 2);
    std::tuple pair{1, 2.5};
    assert(.pair.get<1>() == 2.5 && .get<0>(pair) == 1);
    assert(.std::string("ab").append("c").size() == 3);
    using std::ranges::max;
    assert(.others.max() == 3 && sum_of_squares(others, 1) == 10);

    auto by_copy = [point] { return .point.get() + .size(point); };
    assert(by_copy() == 3);
}
