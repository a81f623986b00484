// A generic lambda in a template is called for some of the template's arguments only.
#include <cassert>

int kind(int) { return 1; }
int kind(double) { return 2; }
int kind(const char*) { return 3; }

template <class T> int sometimes(T outer) {
    [[maybe_unused]] auto visit = [&](auto offset) {
        auto pointer = declcall(kind(outer));
        return pointer(outer) + offset;
    };
    if constexpr (sizeof(T) == 4) return visit(10);
    return 0;
}

template <class T> int branches(T outer) {
    return [&](auto flag) {
        if constexpr (sizeof(flag) == 1) return declcall(kind(outer))(outer);
        return -1;
    }(outer);
}

template <class T> int nested(T outer) {
    return [=](auto a) {
        return [=](auto b) mutable { return declcall(kind(outer))(outer) + declcall(kind(a))(a) + b; }(100);
    }("text");
}

template <class... T> int each(T... values) {
    return [&]<class U>(U start) { return (start + ... + declcall(kind(values))(values)); }(0);
}

int main() {
    assert(sometimes(1) == 11 && sometimes(1.5) == 0);
    assert(branches('a') == 1 && branches(1.5) == -1);
    assert(nested(1) == 104 && nested(1.5) == 105);
    assert(each(1, 1.5, "a") == 6);
}
