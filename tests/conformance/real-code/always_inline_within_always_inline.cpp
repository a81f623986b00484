// A member that must be inlined is called from a function that must be inlined too.
// flags: -O0
template <class Context> struct Mapper {
    [[gnu::always_inline]] constexpr int map(int value) { return value; }
    [[gnu::always_inline]] constexpr int map(double) { return 0; }
};

template <class Context, class T> [[gnu::always_inline]] constexpr int make(T&& value) {
    const auto& mapped = (Mapper<Context>().*declcall(Mapper<Context>().map(value)))(value);
    return mapped;
}

template <class... T> [[gnu::always_inline]] inline int sum(T... values) { return (make<char>(values) + ...); }

int main() { return sum(1, 2.5, -1); }
