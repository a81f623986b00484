// A converted temporary outlives the call through a set, wherever the call stands and whatever the set is.
// enable: overload-sets
#include <algorithm>
#include <cassert>
#include <string>

std::string events;
struct Word {
  Word(const char*) { events += "+"; }
  Word(const Word&) = delete;
  ~Word() { events += "-"; }
};
int read(int value) { return events += "r", value; }
#define EXPECT(CALL, VALUE, EVENTS) \
  do { events.clear(); int value = CALL; assert(value == (VALUE) && events == EVENTS); } while (false)

int a(const Word&) { return 1; }
int a(int) { return 0; }
int b(const Word&) { return 2; }
int b(int) { return 0; }
template <int N> int numbered(const Word&) { return N; }
template <int N> int numbered(double) { return 0; }
template <class T> T defaulted(const T& value, const Word& = "d") { return value; }
constexpr int five = 5;
struct Key {};
int operator+(Key, const Word&) { return 3; }
int operator+(Key, Key) { return 0; }
std::string joined(const std::string& text, const std::string& end = ",") { return text + end; }
std::string joined(int) { return ""; }
std::string closed(std::string text, std::string end = ";") { return text + end; }
std::string closed(int) { return ""; }

template <auto F> int as_argument() { return read(F("x")); }
template <class F> struct Held {
  F f;
  int call() { return read(this->f("x")); }
};
int once(auto f) { return read(f("x")); }
int folded(auto... f) { return (read(f("x")) + ...); }
int passed(auto f, auto&&... arguments) { return read(f(arguments...)); }
int captured(auto f) { return [f] { return read(f("x")); }(); }
int nested(auto f) { return read(f(f("x") ? "y" : "z")); }
std::string text(auto f) { return f("a"); }

constexpr const int& lower(const int& first, const int&) { return first; }
constexpr int lower(char) { return 0; }
constexpr long constant(auto f) { return f(short{1}, 2) + 0; }
static_assert(constant(lower) == 1 && constant(std::max<long>) == 2);

int main() {
  EXPECT(as_argument<a>() + as_argument<b>(), 3, "+r-+r-");
  EXPECT(Held{a}.call() + Held{b}.call(), 3, "+r-+r-");
  EXPECT(folded(a, b), 3, "+r+r--");
  EXPECT(passed(a, "x") + passed(b, "x"), 3, "+r-+r-");
  EXPECT(passed(defaulted, 4), 4, "+r-");
  EXPECT(captured(a) + captured(b), 3, "+r-+r-");
  EXPECT(nested(a) + nested(b), 3, "++r--++r--");
  auto generic = [](auto f) { return read(f("x")); };
  EXPECT(generic(a) + generic(b) + generic([](const Word&) { return 4; }), 7, "+r-+r-+r-");

  EXPECT(once(numbered<4>) + once(numbered<five>), 9, "+r-+r-");
  auto plus = operator+;
  EXPECT(read(plus(Key{}, "x")), 3, "+r-");
  assert(plus(1, 2) == 3 && text(joined) == "a," && text(closed) == "a;");
}
