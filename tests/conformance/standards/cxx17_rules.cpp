// A C++17 program is read as C++17: its keywords, its overload rules, its aggregates and its literals.
// flags: -std=c++17 -Wno-c++20-compat
static_assert(__cplusplus == 201703L);

// These are keywords from C++20 on.
int requires(int) { return 1; }
int requires(double) { return 2; }
int constinit(int concept) { return concept; }
template <class T> int by_name(T consteval, T char8_t) {
    return declcall(requires(consteval))(char8_t) + declcall(constinit(consteval))(10);
}

// C++20 would prefer the reversed member.
struct Left { Left(int) {} };
struct Right { int operator==(int) const { return 1; } };
int operator==(Left, Right) { return 2; }

// C++20 has no such aggregate, and gives the literal another type.
struct Closed { Closed() = delete; int value; };
int open(Closed) { return 1; }
int open(long*) { return 2; }
int text(const char*) { return 1; }
int text(const void*) { return 2; }

int main() {
    return !(by_name(1, 2) == 11 && by_name(0.5, 0.5) == 12 && declcall(1 == Right{})(1, {}) == 2 &&
             declcall(open({1}))({1}) == 1 && declcall(text(u8"a"))("") == 1);
}
