// Functions that a rival, their linkage or an older compiler makes hard to point to.
#include <cassert>
#include <optional>
#include <utility>
#include <vector>

// The friend's address stands in static data alone.
struct Dial {
    friend int reading(const Dial&) { return 1; }
};
template <class T> struct Table {
    int (*read)(const T&);
};
template <class T> inline constexpr Table<T> table{declcall(reading(std::declval<const T&>()))};
const Table<Dial>* dial_table = &table<Dial>;

// A better overload comes after the site.
struct Note {
    template <class T> friend int jot(Note, T) { return 2; }
};
int early() { return declcall(jot(Note{}, 1))({}, 1); }
int jot(Note, int) { return -1; }

template <class T> int sort_key(T) { return 3; }
template <class T> int key_of(T value) { return declcall(sort_key(value))(value); }
template <class T> requires(sizeof(T) == 1) int sort_key(T) { return -1; }

struct Plain {};
int paint(Plain) { return 4; }
namespace {
struct Internal {};
int paint(Internal) { return 5; }
struct Friendly {
    friend int paint(Friendly) { return 6; }
};
}  // namespace
template <class T> int painted(T value) { return declcall(paint(value))(value); }

template <class T> struct Slot {
    int size() { return -1; }
    int size() requires(sizeof(T) == 1) { return 7; }
    static int align() { return -1; }
    static int align() requires(sizeof(T) == 1) { return 8; }
};

enum class Flags { read = 1, write = 2 };
template <Flags> struct Mode {};
int open(Mode<Flags(3)>) { return 9; }

struct Sink {
    virtual int put(int) { return 10; }
    int put(int&&) { return -1; }
};

int add(int, int) { return 11; }

int main() {
    assert(dial_table->read({}) == 1 && early() == 2 && key_of('a') == 3);
    assert(painted(Plain{}) == 4 && painted(Internal{}) == 5 && painted(Friendly{}) == 6);
    Slot<char> slot;
    assert((slot.*declcall(slot.size()))() == 7 && declcall(slot.align())() == 8);
    assert(declcall(open(Mode<Flags(3)>{}))({}) == 9);
    int uncaptured = 0;
    Sink sink;
    assert((sink.*declcall(sink.Sink::put(uncaptured)))(0) == 10);
    assert([](auto n) { return declcall(add(uncaptured, n))(0, n); }(1) == 11);

    std::vector<int> numbers;
    std::optional<int> none;
    assert(declcall(numbers == numbers)(numbers, numbers));
    assert(declcall(none == std::nullopt)(none, std::nullopt));
}
