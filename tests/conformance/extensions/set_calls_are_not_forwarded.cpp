// Where a call cannot be written with one name, its arguments still fare as in the call by name.
// enable: overload-sets
#include <cassert>
#include <source_location>
#include <string>

std::string events;
struct Word {
  Word(const char*) { events += "+"; }
  Word(Word&&) { events += "m"; }
  ~Word() { events += "-"; }
};
struct Pinned {
  Pinned(int number) : id(number) {}
  Pinned(Pinned&&) = delete;
  int id;
};
int read(int value) { return events += "r", value; }
#define EXPECT(CALL, VALUE, EVENTS) \
  do { events.clear(); int value = CALL; assert(value == (VALUE) && events == EVENTS); } while (false)

// These stand ahead of the functions, and get several kinds of callee.
int converted(auto f) { return read(f("a")); }
int by_value(auto f) { return f(Word("a"), 0); }
int immovable(auto f) { return f(Pinned(3)); }
int braced(auto f) { return f({4}); }
int zero(auto f) { return f(0); }
int defaulted(auto f) { return read(f(1.5)); }
int placed(auto f) { return f('a') == __LINE__; }
int with_lambda(auto f) { return read(f("a", [] { return 7; }, 0)); }
int member(auto object, auto f) { return read((object.*f)("a")); }

namespace lib {
constexpr const char* fallback = "b";
int one(const Word&) { return 1; }
int one(Word, int) { return 1; }
int one(double, const Word& = fallback) { return 1; }
int one(char, int = 2, std::source_location at = std::source_location::current()) { return at.line(); }
int one(const Word&, auto callback, int) { return callback(); }
int pin(Pinned pinned) { return pinned.id; }
int pin(const char* text, int = 0) { return text ? 8 : 9; }
}
int two(const Word&, int = 2, int = 3, int = 4) { return 2; }
int two(double, const Word& = "c", int = 0) { return 2; }
int two(char, std::source_location at = std::source_location::current()) { return at.line(); }
template <int N> int three(const Word&) { return N; }
template <int N> int three(double) { return 0; }
int null(const char* text) { return text ? 8 : 9; }
int null(int, int) { return 0; }
int plain(const Word&) { return 4; }

struct Shelf {
  int put(const Word&) { return 1; }
  int put(int) { return 0; }
  int add(const Word&) const { return 2; }
  int add(int) const { return 0; }
  int only(const Word&) { return 3; }
};

int late(const Word&) { return 1; }
int late(double) { return 0; }
auto early = late;
int late(const char*) { return 2; }

int main() {
  EXPECT(converted(lib::one), 1, "+r-");
  EXPECT(converted(two), 2, "+r-");
  EXPECT(converted(plain), 4, "+r-");
  EXPECT(converted([](const Word&) { return 5; }), 5, "+r-");
  EXPECT(by_value(lib::one), 1, "+-");
  EXPECT(by_value(two), 2, "+-");
  assert(immovable(lib::pin) == 3 && braced(lib::pin) == 4 && zero(null) == 9);
  EXPECT(defaulted(lib::one), 1, "+r-");
  EXPECT(defaulted(two), 2, "+r-");
  assert(placed(lib::one) && placed(two));
  EXPECT(with_lambda(lib::one), 7, "+r-");
  EXPECT(member(Shelf{}, &Shelf::put), 1, "+r-");
  EXPECT(member(Shelf{}, &Shelf::add), 2, "+r-");
  EXPECT(member(Shelf{}, &Shelf::only), 3, "+r-");

  auto specialized = three<3>;
  EXPECT(read(specialized("a")), 3, "+r-");
  EXPECT(read(early("a")), 1, "+r-");
  EXPECT(read(early({"a"})), 1, "+r-");
}
