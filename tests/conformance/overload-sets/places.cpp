// An overloaded name is deduced from wherever a placeholder stands, and from whatever scope.
// enable: overload-sets
#include <algorithm>
#include <cassert>
#include <cctype>
#include <cmath>
#include <functional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

int kind(int) { return 1; }
int kind(double) { return 2; }
static int internal(int) { return 3; }
static int internal(double) { return 4; }
namespace { int unnamed(int) { return 5; } int unnamed(double) { return 6; } }
namespace a { inline namespace v1 { int spread(int) { return 7; } } }
namespace b { int spread(double) { return 8; } }
template <class T> T same(T value) { return value; }
template <int N> int plus(int value) { return value + N; }
template <int N> double plus(double value) { return value + N; }

auto returned() { return kind; }
auto compose(auto outer, auto inner, auto value) { return outer(inner(value)); }
template <class F> struct Held { F function; };
template <auto F = kind> int by_default() { return F(0.5); }
template <auto F> constexpr auto stored = F;
template <class T> int never_instantiated(T value) { auto set = kind; return set(value); }
template <class T> int in_template(T value) { return compose(kind, same, value); }
int typed(int (*function)(int), auto other) { return function(0) + other(0.5); }

int depth(double) { return 0; }
int depth(int levels) {
    auto again = depth;
    return levels ? 1 + again(levels - 1) : again(0.0);
}

int main() {
    const auto& bound = kind;
    auto&& forwarded = &kind;
    auto braced{kind};
    auto parenthesized = (kind);
    assert(bound(1) == 1 && forwarded(1.0) == 2 && braced(1) == 1 && parenthesized(1) == 1);
    assert(returned()(0.5) == 2 && auto(kind)(1) == 1 && [set = kind] { return set(1); }() == 1);
    assert(compose(internal, unnamed, 0.5) == 3 && compose(std::tan, std::atan, 0) == 0);
    assert(Held{kind}.function(1) == 1 && by_default() == 2 && stored<kind>(1) == 1);
    assert(in_template(0.5) == 2 && typed(kind, kind) == 3 && depth(3) == 3);
    assert(compose(plus<1>, plus<2>, 0.5) == 3.5);

    using a::spread;
    using b::spread;
    auto merged = spread;
    int declared_here(int), declared_here(double);
    auto local = declared_here;
    int (*pointer)(double) = local;
    assert(merged(1) == 7 && merged(1.0) == 8 && local(1) == 9 && pointer(1) == 10);

    std::function<int(double)> erased = kind;
    std::vector<int> numbers{1, -2};
    std::vector<std::string> texts(2);
    std::ranges::transform(numbers, numbers.begin(), std::abs);
    std::transform(numbers.begin(), numbers.end(), texts.begin(), std::to_string);
    assert(erased(1) == 2 && texts[1] == "2" && std::bind_front(std::max, 3)(4) == 4);
    assert(std::apply(kind, std::pair{1, 2}.first == 1 ? std::tuple{0.5} : std::tuple{1.5}) == 2);
}

int declared_here(int) { return 9; }
int declared_here(double) { return 10; }
