// Declarations of many shapes are replacement functions.
// enable: replacement-functions
#include <cassert>
#include <concepts>
#include <map>
#include <string>
#include <type_traits>
#include <utility>

long widen(long value) noexcept { return value + 1; }
int apply(int (*step)(int), int value) { return step(value); }
int twice(int value) { return 2 * value; }
int first_of(const int* values) { return values[0]; }
double scaled(double value, int factor) { return value * factor; }
std::size_t entries(const std::map<int, long>& table) { return table.size(); }
template <class... Ts> int count(Ts&&...) { return sizeof...(Ts); }
template <int N> int constant() { return N; }

auto named(int value) = &widen;
auto bare(int) = widen;
static auto internal(int) = &widen;
[[nodiscard]] inline constexpr auto trailing(int) noexcept -> long = &widen;
auto with_pointer(int (*)(int), int) = &apply;
auto with_array(const int[]) = &first_of;
auto with_comma(const std::map<int, long>&) = &entries;
auto with_default(int, int = 4) = &scaled;
auto with_braces(int, int factor = {}) = &scaled;
auto without_parameters(void) = &constant<7>;
auto plain_lambda(int) = [](long value) { return -value; };
auto abbreviated(std::integral auto) = &widen;
auto abbreviated(std::floating_point auto value) = declcall(twice(value));
template <class... Ts> auto variadic(Ts&&...) = &count<Ts...>;
template <int N, class = void> requires(N > 0) && true auto numbered() = &constant<N>;
template <class T> std::enable_if_t<std::is_pointer_v<T>> by_result(T) = &first_of;
template <class T> std::enable_if_t<!std::is_pointer_v<T>> by_result(T) = &widen;
template <class T> auto sized(T) requires(sizeof(T) == 1) = &twice;
template <class T> auto loser(T) = &T::no_such_member;
int loser(int) { return 5; }

namespace outer::inner {
namespace {
auto hidden(int) = &widen;
}
struct Tag {};
int of_tag(Tag) { return 3; }
auto found_by_argument(Tag) = &of_tag;
}
using outer::inner::hidden;

long declared_before(long);
long use_early() { return declared_before(1); }
long declared_before(long) = &widen;

int main() {
    assert(named(1) == 2 && bare(2) == 3 && internal(3) == 4 && trailing(4) == 5);
    assert(with_pointer(twice, 4) == 8);
    const int values[] = {6};
    assert(with_array(values) == 6 && with_comma({{1, 2}, {3, 4}}) == 2);
    double half = 0.5;
    assert(with_default(half) == 2 && with_default(half, 2) == 1 && with_braces(half) == 0);
    assert(without_parameters() == 7 && plain_lambda(2) == -2);
    assert(abbreviated('\1') == 2 && abbreviated(2.0f) == 4);
    assert(variadic() == 0 && variadic(1, half, "three") == 3 && numbered<9>() == 9);
    assert(by_result(values) == 6 && by_result(6) == 7 && sized('\2') == 4 && loser(1) == 5);
    assert(hidden(1) == 2 && outer::inner::hidden(2) == 3 && (named)(3) == 4);
    assert(found_by_argument(outer::inner::Tag{}) == 3 && use_early() == 2);
    static_assert(noexcept(named(1)) && std::is_same_v<decltype(by_result(values)), int>);
}
