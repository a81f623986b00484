// An overloaded name is deduced from where C++23 has only a substitution failure.
// enable: overload-sets
#include <cassert>
#include <functional>
#include <type_traits>

short widen(char letter) { return letter; }
double widen(float number) { return number; }
template <class Step, class Input> auto feed(Step step, Input input) -> decltype(step(input)) { return step(input); }
template <class Input> int exact(short (*)(Input), Input);
struct Pipe {
  int take(auto step) { return step('a'); }
};

template <class T> concept feeds = requires(T input) { feed(widen, input); };
template <class T> concept invokes = requires(T input) { std::invoke(widen, input); };
template <class T> concept takes = requires(T pipe) { pipe.take(widen); };
template <class T> concept is_exact = requires(T input) { exact(widen, input); };
template <class T> auto fed(T input) -> decltype(feed(widen, input));
template <class T> auto fed(T input) -> decltype(feed(widen, input)) { return widen(input); }
template <class T> int branch(T input) {
  if constexpr (requires { feed(widen, input); }) return 1;
  else return 0;
}

static_assert(feeds<char> && !feeds<const char*> && invokes<float> && !invokes<Pipe>);
static_assert(takes<Pipe> && !takes<int> && is_exact<char> && !is_exact<float>);
static_assert(std::is_same_v<decltype(fed(1.0f)), double>);

int main() { assert(fed('a') == 'a' && branch('a') == 1 && branch("a") == 0); }
