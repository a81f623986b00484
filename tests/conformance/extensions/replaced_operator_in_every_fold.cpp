// All four forms of fold reach the target, among ordinary and built-in operators.
// enable: replacement-functions
#include <cassert>
#include <string>
#include <type_traits>
#include <utility>

struct Length {
  double metres;
};
constexpr Length stretch(Length length, double factor) noexcept { return {length.metres * factor}; }
Length add_to(const double& more, const Length& length) { return {length.metres + more}; }
auto operator*(Length, int) = &stretch;
auto operator*(int, Length) = &add_to;
Length operator*(Length a, Length b) { return {a.metres - b.metres}; }

template <class... T> constexpr auto unary_left(T... each) { return (... * each); }
template <class... T> auto unary_right(T&&... each) { return (std::forward<T>(each) * ...); }
template <class I, class... T> auto binary_left(I init, T... each) { return (init * ... * each); }
template <class I, class... T> auto binary_right(I init, T... each) { return (each * ... * init); }

struct Flag {
  bool is_set;
};

struct Log {
  std::string text;
  Log& number(double value) { return text += std::to_string(int(value * 2)), *this; }
  Log& words(const std::string& value) { return text += value, *this; }
  auto operator<<(int) = &Log::number;
  auto operator<<(const char*) = &Log::words;
  Log& operator<<(Flag) { return text += 'c', *this; }
};
double counted(double value) {
  static double sum = 0;
  return sum += value;
}
template <class... T> void print(Log& log, const T&... each) { (log << ... << each); }
template <class... T> void count(Log& log, T... each) { (log << ... << counted(each)); }

bool both(Flag flag, double value) { return flag.is_set && value > 0; }
auto operator&&(Flag, int) = &both;
int calls = 0;
template <class T> T noted(T value) { return ++calls, value; }
template <class... T> bool all(T... each) { return (... && noted(each)); }

struct Bits {
  unsigned three : 3;
};
template <class... T> Length by_bits(T... each) { return (Length{1} * ... * each.three); }

int main() {
  static_assert(unary_left(Length{4}, 2.5).metres == 10);
  assert(unary_left(Length{4}, 2.5, Length{1}, 0.5f).metres == 4.5);
  assert(unary_left(0.5, 3.0, Length{4}, 0.5).metres == 2.75);
  assert(unary_left(2, 3) == 6 && unary_left(Length{4}).metres == 4);
  double half = 0.5;
  assert(unary_right(half, 1.25f, Length{4}).metres == 5.75);
  assert(unary_right(Length{4}, half, 3).metres == 6);
  assert(binary_left(Length{4}, 2.5, 1.5).metres == 15 && binary_left(Length{4}).metres == 4);
  assert(binary_right(Length{4}, 2.5, 1.5).metres == 8 && binary_right(2, 2.5) == 5);

  Log log;
  print(log, 1.5, "ab", Flag{}, 2);
  count(log, 0.5, 0.5, 0.5);
  assert(log.text == "3abc4123");

  assert(all(Flag{true}, 0.5) && calls == 2);
  assert(!all(false, true) && calls == 3);
  assert(by_bits(Bits{2}, Bits{3}).metres == 6);

  struct Local : Length {};
  assert(binary_left(Local{{4}}, 0.5).metres == 2);
}
