// Instantiations that go different ways keep elision, categories, defaults and SFINAE.
// enable: unified-call
#include <cassert>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

struct Pinned {
    explicit Pinned(int number) : id(number) {}
    Pinned(Pinned&&) = delete;
    int id;
};

namespace zoo {
struct Cat {
    int feed(Pinned food) { return food.id; }
    Pinned tag() const noexcept { return Pinned{1}; }
    int state() & { return 1; }
    int state() && { return 2; }
    const std::string& echo(const std::string& text, int = 0) { return text; }
    int sum(std::vector<int> values) { return values[1]; }
    template <int N> int nth() { return N; }
    constexpr int legs() const { return 4; }
};
struct Hen {};
int feed(Hen&, Pinned food) { return -food.id; }
Pinned tag(const Hen&) { return Pinned{2}; }
int state(Hen&) { return 3; }
int state(Hen&&) { return 4; }
const std::string& echo(Hen&, const std::string& text, int = 0) { return text; }
int sum(Hen&, std::vector<int> values) { return -values[1]; }
template <int N> int nth(Hen&) { return -N; }
constexpr int legs(Hen) { return 2; }
struct Fish {
    static int state() { return 5; }
    friend int feed(Fish&, Pinned food) { return 10 * food.id; }
};
struct Robot { int (*state)() = [] { return 6; }; };
}

template <class T> int fed(T animal) { return .animal.feed(Pinned{3}); }
template <class T> auto tagged(const T& animal) noexcept(noexcept(.animal.tag())) { return .animal.tag(); }
template <class T> int state_of(T&& animal) { return .state(std::forward<T>(animal)); }
template <class T> bool echoes(T animal) { return .animal.echo("long enough to be on the heap").size() == 29; }
template <class T> int summed(T animal) { return .animal.sum({1, 2}); }
template <int N, class T> int nth_of(T animal) { return .animal.template nth<N>(); }
template <class T> constexpr int legs_of = .T{}.legs();
template <class... Ts> int packed(Ts&&... all) { return .state(all...); }
template <class... Ts> int folded(Ts... all) { return (0 + ... + .all.state()); }
template <class T> auto declared(T& animal) -> decltype(.animal.legs());
template <class T> auto declared(T& animal) -> decltype(.animal.legs()) { return .animal.legs(); }
int declared(...) { return 0; }
template <class T> int never_instantiated(T animal) { return .animal.unknown(1).other() + .legs(zoo::Hen{}); }
template <class T> auto pointer_for(T& animal) { return declcall(.animal.legs()); }

template <class T> struct Pen {
    T animal;
    int state() { return 100 + .animal.state(); }
};

struct Torn { int pick(int, long); };
int pick(Torn&, long, int);
template <class T> concept Picks = requires(T torn, int number) { .torn.pick(number, number); };
struct Whole { int pick(int, int); };
static_assert(!Picks<Torn> && Picks<Whole> && !Picks<int>);

int main() {
    zoo::Cat cat;
    zoo::Hen hen;
    assert(fed(cat) == 3 && fed(hen) == -3 && fed(zoo::Fish{}) == 30);
    assert(tagged(cat).id == 1 && tagged(hen).id == 2);
    static_assert(noexcept(tagged(cat)) && !noexcept(tagged(hen)));
    assert(state_of(cat) == 1 && state_of(zoo::Cat{}) == 2 && state_of(hen) == 3);
    assert(state_of(zoo::Hen{}) == 4 && state_of(zoo::Fish{}) == 5 && state_of(zoo::Robot{}) == 6);
    assert(echoes(cat) && echoes(hen) && summed(cat) == 2 && summed(hen) == -2);
    assert(nth_of<2>(cat) == 2 && nth_of<3>(hen) == -3);
    static_assert(legs_of<zoo::Cat> == 4 && legs_of<zoo::Hen> == 2);
    assert(packed(cat) == 1 && packed(hen) == 3 && folded(cat, hen) == 4);
    int number = 0;
    assert(declared(cat) == 4 && declared(hen) == 2 && declared(number) == 0);
    assert(pointer_for(cat) == &zoo::Cat::legs && pointer_for(hen) == &zoo::legs);
    assert(Pen<zoo::Cat>{}.state() == 101 && Pen<zoo::Hen>{}.state() == 103);

    struct Local { int state() { return 7; } };
    auto state = [](int value) { return value; };
    auto either = [&](auto thing) { return .thing.state(); };
    assert(state_of(Local{}) == 7 && either(8) == 8 && either(cat) == 1 && either(hen) == 3);
}
