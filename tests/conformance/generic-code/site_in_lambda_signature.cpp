// A site stands in the trailing return type and in the constraint of a generic lambda.
#include <cassert>

int kind(int) { return 1; }
int kind(double) { return 2; }

template <class T> int typed(T outer) {
    auto get = [](auto v) -> decltype(declcall(kind(v))) { return declcall(kind(v)); };
    auto both = [&](auto v) -> decltype(declcall(kind(outer + v))) { return declcall(kind(outer + v)); };
    return get(outer)(outer) + both(1)(outer);
}

int main() {
    auto get = [](auto v) -> decltype(declcall(kind(v))) { return declcall(kind(v)); };
    auto only = [](auto v) requires requires { declcall(kind(v)); } { return declcall(kind(v))(v); };
    assert(get(1.5)(1) == 2 && only(1) == 1 && typed(1) == 2 && typed(1.5) == 4);
}
