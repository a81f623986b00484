// In each instantiation, a unified call is the call as one would write it: no move, and the caller's place.
// enable: unified-call
#include <cassert>
#include <source_location>

using Place = std::source_location;
struct Fixed {
    int value;
    Fixed(int v) : value(v) {}
    Fixed(Fixed&&) = delete;
};

struct Member {
    Fixed take(Fixed f, Place at = Place::current()) const { return f.value + int(at.line()); }
    template <class F> int each(F f) { return f(1); }
    template <int N> int nth(int n) { return N + n; }
    consteval int known() const { return 1; }
};
struct Static {
    static Fixed take(Fixed f) { return f.value + 1; }
};
struct Field {
    struct Taker {
        Fixed operator()(Fixed f, Place at = Place::current()) const { return f.value + int(at.line()); }
    } take;
};
struct Free {
    Free() = default;
    Free(Free&&) = delete;
};
Fixed take(const Free&, Fixed f, Place at = Place::current()) { return f.value + int(at.line()); }
template <class F> int each(Free&, F f) { return f(2); }
template <int N> int nth(Free&, int n) { return N * n; }
int by_value(Free) { return 2; }
struct Owner { int by_value() && { return 1; } };

template <class T> bool takes() { return .T{}.take(Fixed(0)).value == (__is_same(T, Static) ? 1 : __LINE__); }
template <class T> bool takes_braces() { return .T{}.take({0}).value == __LINE__; }
template <class T> int visits(T& t, int factor) { return .t.each([factor](int n) { return n * factor; }); }
template <class T> int picks(T* t) { return .t->nth<3>(4); }
template <class T> int consumes() { return .T{}.by_value(); }

int main() {
    assert(takes<Member>() && takes<Static>() && takes<Field>() && takes<Free>());
    assert(takes_braces<Member>() && takes_braces<Free>());
    Member member;
    Free free;
    assert(visits(member, 5) == 5 && visits(free, 5) == 10 && picks(&member) == 7 && picks(&free) == 12);
    assert(consumes<Owner>() == 1 && consumes<Free>() == 2);
}
