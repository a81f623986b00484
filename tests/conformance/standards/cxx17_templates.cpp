// In C++17 a site can be a substitution failure, stand in a generic lambda, or never be instantiated.
// flags: -std=gnu++17
constexpr int pick(int) { return 1; }
constexpr int pick(double) { return 2; }
template <class T> T value() noexcept;

template <class T, class = void> constexpr bool can_pick = false;
template <class T> constexpr bool can_pick<T, decltype(void(declcall(pick(value<T>()))))> = true;
static_assert(can_pick<int> && can_pick<float> && !can_pick<char*>);

template <class T> constexpr auto call(T t, int) -> decltype(declcall(pick(t))(t)) { return declcall(pick(t))(t); }
template <class T> constexpr int call(T, long) { return 0; }
static_assert(call(1, 0) == 1 && call(0.5, 0) == 2 && call("", 0) == 0);

template <auto Pointer> constexpr int fixed = Pointer(0);
template <class T> struct Holder { static constexpr int chosen = fixed<declcall(pick(T{}))>; };
static_assert(Holder<double>::chosen == 2 && fixed<declcall(pick(0))> == 1);

// Nothing instantiates these, though the operands depend on no parameter.
template <class... T> struct Idle { decltype(declcall(pick(1))) pointer; };
template <int N> auto idle() -> decltype(declcall(pick(1.0))) { return declcall(pick(1.0)); }
template <class> struct Nameless { decltype(declcall(pick('a'))) pointer; };

template <class T> int in_lambdas(T outer) {
    [[maybe_unused]] auto never = [=](auto inner) { return declcall(pick(outer))(inner); };
    [[maybe_unused]] auto unnamed = [=](auto) { return declcall(pick(outer))(outer); };
    return [](auto... each) { return (declcall(pick(each))(each) + ...); }(outer, 1);
}

// Only their definitions tell these types apart.
template <class T> int run(T callable) { return (callable.*declcall(callable(1)))(1); }
template <class T> int kind(T object) { return declcall(T::kind(object))(object); }

int main() {
    struct One { static int kind(One) { return 1; } };
    struct Two { static int kind(const Two&) { return 2; } };
    return !(in_lambdas(0.5) == 3 && kind(One{}) == 1 && kind(Two{}) == 2 &&
             run([](int) { return 3; }) == 3 && run([](auto) mutable { return 4; }) == 4);
}
