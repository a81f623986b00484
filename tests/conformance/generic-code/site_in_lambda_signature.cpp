// A site constrains a generic lambda, and gives a plain one its return type.
#include <cassert>
#include <type_traits>

int kind(int) { return 1; }
int kind(double) { return 2; }

template <class T> int typed(T outer) {
    auto get = [](T v) -> decltype(declcall(kind(v))) { return declcall(kind(v)); };
    return get(outer)(outer);
}

int main() {
    auto only = [](auto v) requires requires { declcall(kind(v)); } { return declcall(kind(v))(v); };
    static_assert(!std::is_invocable_v<decltype(only), const char*>);
    assert(only(1) == 1 && only(1.5) == 2 && typed(1) == 1 && typed(1.5) == 2);
}
