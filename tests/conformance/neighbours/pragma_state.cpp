// The state of a pragma reaches the user's declarations on both sides of generated code, and no others.
struct Base { virtual int glow(int) { return 1; } long wide = 0; };
struct Lamp : Base {
    int glow(int) override { return 2; }
    friend int lit(const Lamp&) { return 3; }
    template <class T> friend int dim(const Lamp&, T) { return 4; }
} lamp;
inline int pick(int) { return 5; }
inline int pick(double) { return 6; }
template <class T> int through(T value) { return declcall(pick(value))(value); }

#pragma pack(push, 1)
struct Before { char tag; long value; };
int packed() { return (lamp.*declcall(lamp.Base::glow(0)))(0); }
struct After { char tag; long value; };
#pragma pack(pop)
struct Outside { char tag; long value; };
static_assert(sizeof(Before) == 1 + sizeof(long) && sizeof(After) == sizeof(Before));
static_assert(sizeof(Outside) == 2 * sizeof(long));

#pragma GCC visibility push(hidden)
namespace outer __attribute__((visibility("default"))) {
#pragma GCC visibility push(protected)
int hidden() { return declcall(lit(lamp))(lamp) + through(1); }
#pragma GCC visibility pop
}
#pragma GCC visibility pop

#ifdef __clang__
#pragma clang attribute push(__attribute__((annotate("user"))), apply_to = function)
#pragma clang attribute data.push
#pragma clang attribute(__attribute__((section("users_own"))), apply_to = variable(is_global))
#else
#pragma GCC push_options
#pragma GCC optimize("O1")
#ifdef __x86_64__
#pragma GCC target("arch=nocona")
#endif
#endif
int tuned() { return declcall(dim(lamp, 1))(lamp, 1) + through(0.5); }
template <class T> int tuned_too(T value) { auto pointer = declcall(pick(value)); return pointer(value); }
int placed = 1;
#ifdef __clang__
#pragma clang attribute data.pop
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif

int main() {
    return !(packed() == 1 && outer::hidden() == 8 && tuned() == 10 && through(0.5) == 6 && tuned_too(1) == 5);
}
