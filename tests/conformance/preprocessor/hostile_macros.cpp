// Macros that count, name themselves, open namespaces, or share a name with generated code.
// flags: -Danswer=41 -Wno-c2y-extensions
#include <cassert>
#include <cstring>

int level(int, int = 0) { return 1; }
int level(double, int = 0) { return 2; }
#define level(x) level(x, 7)
#define value 42
#define result(x) oops
#define Result oops

#define BEGIN namespace app {
#define END }
#define JOIN2(a, b) a##b
#define JOIN(a, b) JOIN2(a, b)
#define REGISTER(x) static const auto JOIN(entry_, __COUNTER__) = declcall(level(x));
#define NOTHING
#define QUIET(x) _Pragma("GCC diagnostic push") x; _Pragma("GCC diagnostic pop")

BEGIN
struct Tag { friend int code(Tag) { return 3; } };
template <class T> int coded(T tag) { return declcall(code(tag))(tag); }
REGISTER(1) REGISTER(1.0)
int use() { return coded(Tag{}); }
END
#define TWO_DECLARATIONS struct Late { friend int code(Late) { return 4; } }; int late = app::coded(Late{});
TWO_DECLARATIONS

int main() {
    static_assert(__COUNTER__ == 2);
    assert(app::entry_0(0, 0) == 1 && app::entry_1(0, 0) == 2 && app::use() == 3 && late == 4);
    auto spread = declcall NOTHING (level(
#if answer == 41
        0.5
#else
        1
#endif
    ));
    static_assert(__LINE__ == 40 && value == 42);
    QUIET(auto quiet = declcall(level(1)))
    assert(spread(0, 0) == 2 && quiet(0, 0) == 1);
    assert(declcall(std::strlen(R"(two
lines)"))("abc") == 3);
    static_assert(__LINE__ == 45);
}
