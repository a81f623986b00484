// A call through the object is the call of the name, with all that forwarding would lose.
// enable: overload-sets
#include <cassert>
#include <compare>
#include <functional>
#include <memory>
#include <source_location>
#include <type_traits>
#include <vector>

struct Pinned {
    explicit Pinned(int number) : id(number) {}
    Pinned(Pinned&&) = delete;
    int id;
};
namespace lib {
int take(Pinned pinned) { return pinned.id; }
int take(const char* text) { return text ? 1 : 0; }
int take(std::vector<int> values, int index) { return values[index]; }
unsigned line(int, std::source_location at = std::source_location::current()) { return at.line(); }
unsigned line(const char*) { return 0; }
consteval int folded(int value) { return value; }
consteval int folded(char) { return 0; }
}
int other(Pinned pinned) { return -pinned.id; }
int other(long) { return 0; }
int through(auto set) { return set(Pinned{4}); }
int either(auto set) { return set(5L); }
int plain(long) { return 6; }
int rival(long) { return 7; }
int rival(char) { return 8; }

struct Base {
    virtual ~Base() = default;
    virtual int get(int) { return 1; }
    static int get(float) { return 3; }
    int get(Pinned pinned) { return pinned.id; }
    int side() & { return 1; }
    int side() && { return 2; }
    static auto inner() { return &Base::secret; }
    static auto statics() { return make; }
    static int make(int) { return 4; }
    static int make(char) { return 5; }

private:
    int secret(int) { return 6; }
    int secret(char) { return 7; }
};
struct Derived : Base {
    int get(int) override { return 2; }
};
struct Single { int get(int) { return 9; } };
template <class T> int member_of(T object) { auto member = &T::get; return (object.*member)(1); }

struct Version { int number; };
auto operator<=>(Version a, Version b) { return a.number <=> b.number; }
bool operator==(Version a, Version b) { return a.number == b.number; }
bool operator<(Pinned&, Pinned&);
bool operator<(Single, Single);

int main() {
    auto take = lib::take;
    assert(take(Pinned{2}) == 2 && take(0) == 0 && take({1, 2}, 1) == 2);
    auto line = lib::line;
    assert(line(0) == __LINE__);
    constexpr auto folded = lib::folded;
    static_assert(folded(3) == 3);
    auto unqualified = other;
    assert(unqualified(Pinned{3}) == -3 && through(other) == -4);
    assert(either(other) == 0 && either(plain) == 6 && either(rival) == 7);

    Derived derived;
    auto owner = std::make_unique<Derived>();
    auto get = &Base::get;
    auto side = &Base::side;
    assert((derived.*get)(1) == 2 && (derived.*get)(1.0f) == 3 && (derived.*get)(Pinned{5}) == 5);
    assert(get(1.0f) == 3 && std::invoke(get, owner, 1) == 2 && std::invoke(get, std::ref(derived), 1) == 2);
    assert((derived.*side)() == 1 && (Derived{}.*side)() == 2);
    assert((derived.*Base::inner())('a') == 7 && Base::statics()('a') == 5);
    int (*as_static)(float) = get;
    int (Base::*as_member)() && = side;
    assert(as_static(0) == 3 && (Base{}.*as_member)() == 2);
    assert(member_of(Base{}) == 1 && member_of(Single{}) == 9);
    assert(declcall((derived.*get)(1)) == static_cast<int (Base::*)(int)>(&Base::get));

    auto pin = &Pinned::Pinned;
    auto list = &std::vector<int>::vector;
    assert(pin(4).id == 4 && list({1, 2, 3}).size() == 3 && list(2, 7)[1] == 7);

    auto less = operator<;
    auto minus = operator-;
    assert(less(Version{1}, Version{2}) && less(1, 2) && minus(3, 1) == 2 && minus(3) == -3);
}
