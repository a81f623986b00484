// Immediate members and templates are callees, beside ordinary functions at the same site.
struct Ruler {
    consteval int mark(int) const { return 1; }
    consteval int mark(char) const { return 2; }
    static consteval int zero(int) { return 0; }
};
template <class T> consteval int bits(T) { return 8 * sizeof(T); }
consteval int mixed(int) { return 1; }
constexpr int mixed(double) { return 2; }

template <class T> consteval int marked(T value) {
    const Ruler ruler;
    return (ruler.*declcall(ruler.mark(value)))(value) + declcall(Ruler::zero(value))(value);
}
template <class T> consteval int counted(T value) {
    const auto pointer = declcall(bits(value));
    return pointer(value);
}
template <class T> consteval int either(T value) { return declcall(mixed(value))(value); }
template <class T> constexpr int branch(T value) {
    if consteval {
        return declcall(bits(value))(value);
    }
    return 0;
}
template <class T> using Pointer = decltype(declcall(bits(T{})));

static_assert(marked(1) == 1 && marked('a') == 2 && counted('a') == 8);
static_assert(either(1) == 1 && either(1.5) == 2 && branch('a') == 8);
static_assert(sizeof(Pointer<int>) == sizeof(void (*)()));

int main() {}
