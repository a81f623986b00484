// A call that cannot be rewritten is refused where its forwarder would convert or move an argument.
// enable: replacement-functions
#include <string>
#include <tuple>

struct Limit {
  double value;
  operator int() const { return int(value); }
};
struct Cursor {
  double at;
  double operator*() const { return at; }
  void operator++() { at += 0.5; }
};
bool has_reached(const Cursor& cursor, double limit) { return cursor.at >= limit; }
auto operator==(const Cursor&, int) = &has_reached;
struct Halves {
  Cursor begin() const { return {0}; }
  double end() const { return 2.5; }
};

struct Names {
  std::string first, second;
};
const char* start_of(Names);
auto begin(Names) = &start_of;
const char* end(const Names&);

template <> struct std::tuple_size<Names> : std::integral_constant<std::size_t, 2> {};
template <std::size_t I> struct std::tuple_element<I, Names> { using type = int; };
int size_of(Names);
template <std::size_t I> auto get(Names) = &size_of;

struct Owner;
Cursor* cursor_of(Owner);
struct Owner {
  std::string name;
  auto operator->() const = &cursor_of;
};

template <class F> double call_with(double value, F function) { return function(value); }
template <class F> auto apply_to(int, F) = &call_with<F>;

Names longer(Names, double);
auto operator+(const Names&, int) = &longer;
template <class... T> Names sum(T... each) {
  return (Names{} + ... + each);  // error: cannot lower this fold.*moved
}

int main() {
  for (double each : Halves{}) (void)each;  // error: range 'for'.*convert a 'double' to 'int'
  for (char each : Names{}) (void)each;  // error: range 'for'.*'Names' once more
  auto [a, b] = Names{};  // error: structured binding.*'Names' once more
  (void)Owner{}->at;  // error: '->'.*'Owner'
  double half = 0.5;
  apply_to(half, [](double value) { return value; });  // error: convert a 'double' to 'int'
  sum(half);
  return a + b;
}
