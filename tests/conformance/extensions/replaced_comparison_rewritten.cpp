// Rewritten and reversed comparisons, and postfix operators, hand the target their own operands.
// enable: replacement-functions
#include <cassert>
#include <compare>
#include <string>

struct Length {
  double metres;
  std::partial_ordering order(double other) const { return metres <=> other; }
  auto operator<=>(int) const = &Length::order;
};
bool equals(const Length& length, const double& other) { return length.metres == other; }
auto operator==(const Length&, int) = &equals;

template <class A, class B> bool differ(const A& a, B b) { return a != b; }
template <class A, class B> bool same(A a, B b) { return a == b; }
template <class A, class B> bool less(A a, B b) { return a < b; }
template <class... T> bool differ_in_fold(T... each) { return (... != each); }

struct Pinned {
  explicit Pinned(int number) : id(number) {}
  Pinned(Pinned&&) = delete;
  int id;
};
struct Key {
  int id;
};
bool opens(Key key, Pinned pinned) { return key.id == pinned.id; }
auto operator==(const Key&, const Pinned&) = &opens;

struct Handle {
  const char* name;
};
bool is_named(Handle handle, const char* name) { return handle.name == name; }
auto operator==(Handle, long) = &is_named;

struct Counter {
  int count;
};
struct Doubler : Counter {};
int step_twice(Doubler& doubler, int) { return (doubler.count += 2) - 2; }
auto operator++(Counter&, int) = &step_twice;
template <class T> int next(T& counter) { return counter++; }

int main() {
  Length length{2.5};
  double exact = 2.5;
  float more = 2.75f;
  assert(length == exact && !(length != exact) && exact == length && !(exact != length));
  assert(length != more && more != length && !(more == length));
  assert(length < more && more > length && length >= exact && exact <= length && !(length > exact));
  assert((more <=> length) > 0 && (length <=> more) < 0 && (exact <=> length) == 0);

  assert(!differ(length, exact) && !differ(exact, length) && differ(1, 2));
  assert(!differ(std::string("a"), "a"));
  assert(same(length, exact) && same(exact, length) && same(1, 1));
  assert(less(length, more) && !less(more, length) && less(1, 2));
  assert(!differ_in_fold(length, exact) && differ_in_fold(exact, length, true));

  assert(Key{1} != Pinned{2} && Pinned{1} == Key{1} && !(Pinned{1} != Key{1}));
  assert(Handle{"a"} != 0 && 0 == Handle{nullptr});

  Doubler doubler{{1}};
  int plain = 7;
  assert(doubler++ == 1 && next(doubler) == 3 && doubler.count == 5 && next(plain) == 7);
}
