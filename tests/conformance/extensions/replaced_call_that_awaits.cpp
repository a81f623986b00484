// A call with an operand that awaits reaches the target with that operand.
// enable: replacement-functions
#include <cassert>
#include <coroutine>

struct Task {
  struct promise_type {
    Task get_return_object() { return {}; }
    std::suspend_never initial_suspend() { return {}; }
    std::suspend_never final_suspend() noexcept { return {}; }
    void return_void() {}
    void unhandled_exception() {}
  };
};
template <class T> struct Ready : std::suspend_never {
  T value;
  T await_resume() { return value; }
};

double exactly(double value) { return value; }
auto measure(int) = &exactly;
double measure(const char*) { return -1; }
struct Scale {
  double times(double value) const { return 2 * value; }
  auto twice(int) const = &Scale::times;
  auto operator*(int) const = &Scale::times;
};

double results[6];
Task run(const Scale* scale) {
  Ready<double> ready{{}, 2.5};
  results[0] = measure(co_await ready);
  results[1] = scale->twice(co_await ready);
  results[2] = *scale * co_await ready;
}
template <class T> Task in_template(Ready<T> ready) { results[3] = measure(co_await ready); }
template <class T> Task unchanged(Ready<T> ready, double& result) { result = measure(co_await ready); }

int main() {
  Scale scale;
  run(&scale);
  in_template<double>({{}, 0.5});
  unchanged<int>({{}, 3}, results[4]);
  unchanged<const char*>({{}, ""}, results[5]);
  assert(results[0] == 2.5 && results[1] == 5 && results[2] == 5 && results[3] == 0.5);
  assert(results[4] == 3 && results[5] == -1);
}
