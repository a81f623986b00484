// In a template, the operands' types may be fixed though their values are not.
// enable: unified-call
#include <cassert>
#include <string>

int doubled(int value) { return 2 * value; }

template <int N> int of_parameter() { return .N.doubled() + .doubled(N + 1); }
template <int N> int never_instantiated() { return .N.doubled(); }
template <int N> int in_lambdas() {
    return [] { return .N.doubled(); }() + [](auto) { return .N.doubled(); }(1);
}

template <class T> struct Holder {
    int count = 1;
    std::string text = "ab";
    static constexpr int width = sizeof(T);
    int own(int) { return 7; }
    int sum() { return .count.doubled() + .width.doubled() + .own(1) + int(.text.size()); }
    int never_called() { return .count.doubled(); }
};

struct Outer {
    struct Inner {
        int value;
        int get() { return value; }
    };
    template <int N> static int sum() {
        Inner inner{N};
        return .inner.get() + .Inner{N}.get();
    }
};

int main() {
    assert(of_parameter<1>() == 6 && of_parameter<2>() == 10);
    assert(in_lambdas<2>() == 8);
    assert(Holder<char>{}.sum() == 13);
    assert(Outer::sum<3>() == 6);
    assert(.::doubled(2) == 4);
}
