// Instantiations of one call reach replacements and plain functions of every kind.
// enable: replacement-functions
#include <cassert>
#include <memory>
#include <sstream>
#include <string>
#include <type_traits>
#include <vector>

struct Pinned {
    explicit Pinned(int number) : id(number) {}
    Pinned(Pinned&&) = delete;
    int id;
};

struct Plain {
    int accept(Pinned pinned) { return pinned.id; }
    int scale(int value, int factor = 2) { return value * factor; }
};
struct ByMember {
    int keep(Pinned pinned) { return 10 + pinned.id; }
    double exact(double value) { return value; }
    auto accept(const Pinned&) = &ByMember::keep;
    auto scale(int) = &ByMember::exact;
};
struct ByStatic {
    static int keep(Pinned pinned) { return 20 + pinned.id; }
    static double negated(double value) { return -value; }
    auto accept(const Pinned&) = &ByStatic::keep;
    auto scale(int) = &ByStatic::negated;
};
template <class T> int accept_one(T target) { return target.accept(Pinned{1}); }
template <class T> auto scale_one(T* target, double value) { return target->scale(value); }

struct Metres { double length; };
Metres longer(Metres metres, double more) { return {metres.length + more}; }
auto operator+(const Metres&, int) = &longer;
template <class A, class B> auto add(const A& a, B b) { return a + b; }

struct Log { std::string text; };
Log& note(Log& log, double number) { return log.text += std::to_string(int(number * 2)), log; }
auto operator<<(Log&, int) = &note;
double next() {
    static double last = 0;
    return last += 0.5;
}

struct Table {
    static double echo(double value) { return value; }
    auto operator()(int) const = &Table::echo;
    auto operator[](int) const = &Table::echo;
};
template <class T> double looked_up(T table, double key) { return table(key) + (*&table)[key] + T()(key); }

template <class F> int run_with(F function) { return function(2); }
template <class F> auto run(F) = &run_with<F>;

int peek_at(const std::unique_ptr<int>& owner) { return *owner; }
auto peek(std::unique_ptr<int>) = &peek_at;

double exactly(double value) { return value; }
auto measure(int) = &exactly;
int measure(const std::string& text, int extra = 1) { return int(text.size()) + extra; }
template <class... Ts> auto measure_all(Ts... values) { return (0.0 + ... + measure(values)); }
template <class T> auto pointer_for(T value) { return declcall(measure(value)); }
template <class T> auto in_signature(T value) -> decltype(measure(value));
template <class T> auto in_signature(T value) -> decltype(measure(value)) { return measure(value); }
template <class T> int never_instantiated(T value) { return measure(value); }

int main() {
    assert(accept_one(Plain{}) == 1 && accept_one(ByMember{}) == 11 && accept_one(ByStatic{}) == 21);
    Plain plain;
    ByMember by_member;
    ByStatic by_static;
    assert(scale_one(&plain, 1.5) == 2 && scale_one(&by_member, 1.5) == 1.5);
    assert(scale_one(&by_static, 1.5) == -1.5);

    assert(add(Metres{1}, 0.5).length == 1.5 && add(1, 2) == 3 && add(std::string("a"), 'b') == "ab");

    Log log;
    log << next() << next() << next();
    assert(log.text == "123");

    assert(looked_up(Table{}, 0.5) == 1.5 && Table{}.operator[](double{0.5}) == 0.5);

    int base = 5;
    assert(run([base](int more) { return base + more; }) == 7);
    auto owner = std::make_unique<int>(4);
    assert(peek(owner) == 4 && owner);

    assert(measure_all(0.5, std::string("ab")) == 3.5 && in_signature(0.25) == 0.25);
    assert(pointer_for(1) == &exactly && pointer_for(std::string())("abc", 0) == 3);
    auto generic = [](auto value) { return measure(value); };
    assert(generic(0.5) == 0.5 && generic("abc") == 4);
}
