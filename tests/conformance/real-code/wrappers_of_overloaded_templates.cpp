// Overloaded templates with a parameter that only the caller gives: private, final, with a pack, internal.
#include <cassert>

struct Tank { int level; };

class Pump final {
    template <class Unit, class Vessel>
    constexpr int rate(Vessel) const { return 1; }
    template <class Unit>
    constexpr int rate(Tank) const { return sizeof(Unit); }
    template <class Unit, class Vessel>
    static int limit(Vessel) { return 1; }
    template <class Unit>
    static int limit(Tank) { return 3; }

public:
    static int most() { return declcall(limit<char>(Tank{}))(Tank{}); }
    int fixed() const { return (this->*declcall(rate<short>(Tank{})))(Tank{}); }
    template <class Unit>
    int generic() const { return (this->*declcall(rate<Unit>(Tank{})))(Tank{}); }
};

template <class T>
struct Valve {
    template <class Unit, class Vessel>
    int open(Vessel) && { return 1; }
    template <class Unit>
    int open(Tank) && { return sizeof(T); }
};

namespace {
template <class Unit, class Vessel>
constexpr int hidden(Vessel) { return 1; }
template <class Unit>
constexpr int hidden(Tank) { return 2; }
}

template <int Scale, class... Units, class Vessel>
int packed(Vessel) { return 1; }
template <int Scale, class... Units>
int packed(Tank) { return Scale + sizeof...(Units); }

template <class... Units>
int with_pack() { return declcall(packed<10, Units...>(Tank{}))(Tank{}); }

template <class Unit>
int with_hidden() { return declcall(hidden<Unit>(Tank{}))(Tank{}); }

template <auto Pointer>
struct Holder { static constexpr int value = Pointer(Tank{}); };

static_assert(Holder<declcall(hidden<char>(Tank{}))>::value == 2);

template <class T>
Holder<declcall(hidden<char>(Tank{}))> redeclared(T);
template <class T>
Holder<declcall(hidden<char>(Tank{}))> redeclared(T) { return {}; }

template <class T>
int in_generic_lambda(T t) { return [](auto) { return declcall(hidden<char>(Tank{}))(Tank{}); }(t); }

template <template <class> class Kind, class Vessel>
int kind(Vessel) { return 1; }
template <template <class> class Kind>
int kind(Tank) { return 2; }

int main() {
    assert(Pump::most() == 3);
    assert(redeclared(1).value == 2 && in_generic_lambda(1) == 2);
    assert(declcall(kind<Valve>(Tank{}))(Tank{}) == 2);
    struct Local {};
    assert(Pump().fixed() == 2);
    assert(Pump().generic<short>() == 2);
    assert((Valve<short>().*declcall(Valve<short>().open<Local>(Tank{})))(Tank{}) == 2);
    assert(declcall(packed<10, char, long>(Tank{}))(Tank{}) == 12);
    assert((with_pack<char, Local>() == 12));
    assert(with_hidden<Local>() == 2);
    assert(declcall(hidden<char>(Tank{})) == declcall(hidden<char>(Tank{1})));
}
