// In a fold, the result of one replaced operator initializes the parameter of the next target.
// enable: replacement-functions
#include <cassert>
#include <string>
#include <utility>

std::string trail;
struct Text {
  explicit Text(double start) : value(start) {}
  Text(const Text& other) : value(other.value) { trail += "copy "; }
  Text(Text&& other) : value(other.value) { trail += "move "; }
  double value;
};
Text append(Text text, double more) { return Text{10 * text.value + more}; }
Text prepend(double more, Text text) { return Text{10 * text.value - more}; }
auto operator+(const Text&, int) = &append;
auto operator+(int, const Text&) = &prepend;
auto operator<<(Text, int) = &append;
Text operator+(Text text, const char*) { return Text{-text.value}; }

template <class... T> Text left(T&&... each) { return (... + std::forward<T>(each)); }
template <class... T> Text right(const Text& text, T... each) { return (each + ... + text); }
template <class... T> Text shifted(Text& text, T... each) { return (text << ... << each); }

struct Noisy {
  Noisy(int) { trail += "make "; }
  ~Noisy() { trail += "end "; }
};
struct Sink {};
Sink& look(Sink& sink, const Noisy&) { return trail += "look ", sink; }
auto operator>>(Sink&, long) = &look;
template <class... T> void feed(Sink& sink, T... each) { (sink >> ... >> each); }

std::string taken() { return std::exchange(trail, ""); }

Sink& consume(Sink& sink, Text) { return sink; }
auto operator<<(Sink&, const Text&) = &consume;
template <class... T> std::string each_of(T&&... each) {
  Sink sink;
  (sink << ... << std::forward<T>(each));
  return taken();
}

int main() {
  Text one{1};
  assert(left(one, 0.5, 0.5, 0.5).value == 1055.5 && taken() == "copy ");
  assert(left(std::move(one), 0.5, "", 0.5).value == -104.5 && taken() == "move ");
  assert(right(one, 0.25, 0.5).value == 94.75 && taken() == "copy ");
  assert(shifted(one, 0.5, 0.5).value == 105.5 && taken() == "copy ");
  assert(each_of(one, std::move(one)) == "copy move ");
  Sink sink;
  feed(sink, 1, 2);
  assert(taken() == "make look make look end end ");
}
