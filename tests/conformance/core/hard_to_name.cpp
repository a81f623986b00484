// Callees that a plain qualified name misses, or finds beside a rival.
#include <algorithm>
#include <cassert>
#include <memory>
#include <ranges>
#include <string>
#include <tuple>
#include <type_traits>
#include <vector>

int shadowed(long) { return 1; }
namespace {
int shadowed(int) { return 2; }
}

namespace lib {
struct Row {
    int cells[2];
    template <int I> friend int cell(const Row& row) { return row.cells[I]; }
    friend auto total(const Row& row) { return row.cells[0] + row.cells[1]; }
    friend bool operator==(const Row&, const Row&) = default;
    friend int declared_then_defined(Row);
};
int declared_then_defined(Row) { return 9; }

template <class T> struct Box {
    T item;
    friend int weight(const Box&) requires(sizeof(T) == 1) { return 1; }
    friend int weight(const Box&) requires(sizeof(T) > 1) { return 2; }
};
}  // namespace lib

template <class Step> int run(Step step) { return step(1); }
template <class... Kinds> int count() { return sizeof...(Kinds); }
constexpr auto global_lambda = [](int n) { return n + 1; };

struct Convertible {
    template <class T> operator T*() const { return nullptr; }
    using Handler = int (*)(long);
    operator Handler() const { return shadowed; }
    static void* operator new(std::size_t) { static char space[1]; return space; }
};

int main() {
    assert(declcall(shadowed(1))(1) == 2 && declcall(shadowed(1L))(1) == 1);
    {
        int defined_below(int);
        assert(declcall(defined_below(1))(1) == 77);
    }

    lib::Row row{{3, 4}};
    assert(declcall(cell<1>(row))(row) == 4 && declcall(cell<0>(row))(row) == 3);
    assert(declcall(total(row))(row) == 7);
    assert(declcall(row == row)(row, row));
    assert(declcall(declared_then_defined(row)) == &lib::declared_then_defined);
    assert(declcall(weight(lib::Box<char>{}))({}) == 1);
    assert(declcall(weight(lib::Box<int>{}))({}) == 2);

    assert((declcall(count<int, char, long>())() == 3));
    assert((global_lambda.*declcall(global_lambda(1)))(2) == 3);
    auto runner = declcall(run([](int n) { return n; }));
    static_assert(std::is_pointer_v<decltype(runner)>);
    assert(runner({}) == 1);

    std::tuple<int, long> pair{5, 6};
    assert(declcall(std::get<0>(pair))(pair) == 5 && declcall(std::get<long>(pair))(pair) == 6);
    assert(*declcall(std::make_unique<std::string>(2, 'x'))(2, 'y') == "yy");

    Convertible convertible;
    assert((convertible.*declcall(convertible.operator char*()))() == nullptr);
    assert((convertible.*declcall(convertible.operator Convertible::Handler()))()(1) == 1);
    assert(declcall(Convertible::operator new(1))(1) != nullptr);

    // A private iterator class of a view that a local closure parameterizes.
    std::vector<int> numbers{1, 2, 3};
    auto odd = numbers | std::views::filter([](int n) { return n % 2 == 1; });
    auto at = odd.begin();
    (at.*declcall(++at))();
    assert((at.*declcall(*at))() == 3);
    assert(*(odd.*declcall(odd.begin()))() == 1);
    std::string name = "moved";
    assert(declcall(std::move(name))(name) == "moved");
}

int defined_below(int) { return 77; }
