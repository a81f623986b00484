// The calls that the text does not show keep going through a forwarder that changes nothing.
// enable: replacement-functions
#include <cassert>
#include <string>
#include <tuple>

namespace shop {
struct Item {
  std::string name;
  int price;
};
struct Cursor {
  const Item* at;
  const Item* item() const { return at; }
  const Item& value() const { return *at; }
  void advance() { ++at; }
  Cursor step(int) { return {at++}; }
  auto operator->() const = &Cursor::item;
  auto operator*() const = &Cursor::value;
  auto operator++() = &Cursor::advance;
  auto operator++(int) = &Cursor::step;
};
bool meet(const Cursor& a, Cursor b) { return a.at == b.at; }
auto operator==(Cursor, Cursor) = &meet;

struct Shelf {
  Item items[2];
};
struct TopShelf : Shelf {};
Cursor first_of(const Shelf& shelf) { return {shelf.items}; }
Cursor last_of(const Shelf& shelf) { return {shelf.items + 2}; }
auto begin(const Shelf&) = &first_of;
auto end(const Shelf&) = &last_of;

template <std::size_t I> int part(const Item& item) { return I ? item.price : int(item.name.size()); }
template <std::size_t I> auto get(const Item&) = &part<I>;
}  // namespace shop
template <> struct std::tuple_size<shop::Item> : std::integral_constant<std::size_t, 2> {};
template <std::size_t I> struct std::tuple_element<I, shop::Item> { using type = int; };

template <class Range> int total(const Range& range) {
  int sum = 0;
  for (const auto& [length, price] : range) sum += length * price;
  return sum;
}

template <class F> double call_with(double value, F function) { return function(value); }
template <class F> auto apply_to(long, F) = &call_with<F>;

int main() {
  shop::TopShelf shelf{{{{"ab", 1}, {"c", 5}}}};
  std::tuple<int, int> plain[] = {{2, 3}};
  assert(total(shelf) == 7 && total(plain) == 6);
  auto [length, price] = shelf.items[0];
  assert(length == 2 && price == 1);
  shop::Cursor at = begin(shelf);
  assert(at++->price == 1 && at->price == 5 && at != end(shelf));
  assert(apply_to(2, [](double value) { return value / 4; }) == 0.5);
}
