// Local constants steer the choice: by value, through a member, as a bound, in members and in lambdas.
#include <array>
#include <cassert>
#include <string_view>

struct Extent { int rows, columns; constexpr int size() const { return rows * columns; } };
enum class Mode { fast, exact };

template <Extent E> int cells(int) { return E.size(); }
template <int N> int count(int) { return N; }
template <Mode M> int run(int) { return int(M); }
template <auto A> int first(int) { return A[0]; }

template <class T> struct Board {
    int area(T fill) const {
        constexpr Extent extent{3, sizeof(T)};
        return declcall(cells<extent>(fill))(fill) + declcall(count<extent.size()>(fill))(fill);
    }
};

template <class T> int others(T fill) {
    constexpr Mode mode = Mode::exact;
    constexpr std::array<int, 2> values{sizeof(T), 0};
    constexpr std::string_view name = "four";
    static constexpr Extent fixed{1, 2};
    const int inner = [&](auto n) {
        constexpr Extent own{2, sizeof(n)};
        return declcall(cells<own>(fill))(fill);
    }('a');
    return declcall(run<mode>(fill))(fill) + declcall(first<values>(fill))(fill) + inner
         + declcall(count<name.size()>(fill))(fill) + declcall(cells<fixed>(fill))(fill);
}

int main() {
    assert(Board<int>().area(1) == 24 && Board<char>().area(1) == 6);
    assert(others(1) == 13 && others('a') == 10);
}
