// Whatever an operand depends on belongs to its key.
#include <cassert>
#include <initializer_list>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

int list(std::initializer_list<int>) { return 1; }
int list(std::initializer_list<double>) { return 2; }
template <class... Ts> int braced(Ts... items) { return declcall(list({items...}))({}); }

struct Reader { static int get(int) { return 0; } static int get(char*) { return 0; } };
struct Writer { static int get(long) { return 0; } static int get(char*) { return 0; } };
int bind(int (*)(int)) { return 1; }
int bind(int (*)(long)) { return 2; }
template <class T> int overloaded_argument() { return declcall(bind(&T::get))(nullptr); }

int both(int, int (*)(int)) { return 1; }
int both(double, int (*)(int)) { return 2; }
int helper(int) { return 0; }
int helper(char) { return 0; }
template <class T> int fixed_overload(T value) { return declcall(both(value, helper))(0, nullptr); }
template <class T> int side_effect(T value) {
    int count = 0;
    return declcall(both(value, count++ ? nullptr : +[](int) { return 0; }))(count, nullptr);
}

template <class... Ts> int counted() { return sizeof...(Ts); }
template <class... Ts> int explicit_pack() { return declcall(counted<Ts..., int>())(); }
template <template <class...> class> int holder() { return 1; }
template <template <class...> class H> int explicit_template() { return declcall(holder<H>())(); }
template <std::size_t... I> int all_of(std::tuple<int, int, long>& t, std::index_sequence<I...>) {
    return (int(declcall(std::get<I>(t))(t)) + ...);
}

struct Sum { int operator+(Sum) const { return 1; } int operator+(int) const { return 2; } };
template <class... Ts> int folded(Ts... items) { return (Sum{}.*declcall((items + ...)))({}); }

struct Converts { operator int() { return 1; } operator double() { return 2; } };
template <class T> int converted(Converts from) { return int((from.*declcall(from.operator T()))()); }

struct Outer { struct Inner { static int make() { return 8; } }; template <int N> int at() { return N; } };
template <class T> int nested() { return declcall(T::Inner::make())(); }
template <class T, int N> int member_template(T t) { return (t.*declcall(t.template at<N>()))(); }

template <class F> constexpr bool points = requires(F f) { typename std::type_identity_t<decltype(declcall(f(1)))>; };
template <class F> constexpr bool is_named = requires(F f) { [](auto) {}(0); declcall(f(1)); };
template <class T> int explode(T) { return T::no_such_member; }
template <class T> concept Explodes = requires(T t) { declcall(explode(t)); };

template <class T> int nested_sites(T value) {
    return declcall(bind(declcall(Reader::get(value))))(nullptr);
}

int main() {
    assert(braced(1, 2) == 1 && braced(1.0) == 2);
    assert(overloaded_argument<Reader>() == 1 && overloaded_argument<Writer>() == 2);
    assert(fixed_overload(1) == 1 && fixed_overload(1.0) == 2 && side_effect(1.0) == 2);
    assert((explicit_pack<>() == 1 && explicit_pack<char, long>() == 3));
    assert(explicit_template<std::vector>() == 1);
    std::tuple<int, int, long> cells{1, 20, 300};
    assert(all_of(cells, std::make_index_sequence<3>{}) == 321);
    assert(folded(Sum{}, Sum{}) == 1 && folded(Sum{}, 1) == 2);
    assert(converted<int>({}) == 1 && converted<double>({}) == 2);
    assert((nested<Outer>() == 8 && member_template<Outer, 3>({}) == 3 && member_template<Outer, 4>({}) == 4));
    static_assert(points<int (*)(int)> && !points<int> && is_named<int (&)(int)> && Explodes<int>);
    assert(nested_sites('c') == 1);
}
