// An overloaded name is deduced from in unevaluated operands, in casts, and as a member of any object.
// enable: overload-sets
#include <cassert>
#include <memory>
#include <type_traits>
#include <typeinfo>

short widen(char letter) { return letter; }
double widen(float number) { return number; }
template <class Step, class Input> auto feed(Step step, Input input) noexcept { return step(input); }
template <class T> struct Box { using type = T; };

static_assert(sizeof(feed(widen, 'a')) == sizeof(short));
static_assert(sizeof feed(widen, 1.0f) == sizeof(double));
static_assert(noexcept(feed(widen, 'a')));
static_assert(std::is_same_v<decltype(feed(widen, 'a')), short>);
using Boxed = Box<decltype(feed(widen, 'a'))>::type;
using Nested = decltype(Box<decltype(feed(&widen, 1.0f))>{})::type;
decltype(feed(widen, 'a')) declared = 1;
auto trailing() -> decltype(feed(widen, 1.0f)) { return 1; }

struct Sample {
  double result;
  template <class F> Sample(F function) : result(function(0.5f)) {}
};

int made = 0;
struct Codec {
  static int width(char) { return 1; }
  static int width(float) { return 4; }
  template <int N> static int times(char) { return N; }
  template <int N> static int times(float) { return 4 * N; }
  int own() const { return feed(this->secret, 'a'); }

private:
  static int secret(char) { return 5; }
  static int secret(float) { return 6; }
};
struct Wide : Codec {};
Codec make() { return ++made, Codec{}; }
template <class T> int in_template(T object) { return feed(object.width, 1.0f); }

int main() {
  assert(typeid(feed(widen, 'a')) == typeid(Boxed) && sizeof(Nested) == sizeof(double));
  assert(((Sample)&widen).result == 0.5);
  assert(((Sample)(widen)).result == 0.5);
  assert(((const Sample&)::widen).result == 0.5);
  Sample cast = (Sample)Codec::width;
  assert(cast.result == 4);

  Wide all[2];
  auto owner = std::make_unique<Codec>();
  auto width = all[1].width;
  assert(width('a') == 1 && feed(owner->width, 1.0f) == 4 && feed((&all[0])->Codec::width, 'a') == 1);
  assert(feed(make().width, 'a') == 1 && made == 1);
  assert(feed(owner->times<2>, 1.0f) == 8 && owner->own() == 5 && in_template(Wide{}) == 4);
  assert(((Sample)owner->width).result == 4);
}
