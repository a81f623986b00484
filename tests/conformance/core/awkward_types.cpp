// Parameter types that clang prints in a form no compiler reads, or only one does.
#include <array>
#include <chrono>
#include <complex>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <cassert>
#include <type_traits>
#include <vector>

enum { quiet, loud };
enum class Unit : char { metre, foot };
typedef struct { int code; } Legacy;
struct stat_like { int size; };
int stat_like(struct stat_like* out) { return out->size; }
template <Unit, bool, char, auto> struct Tagged {};
template <template <class...> class Holder> struct Adapter {};
int anchor;
template <int*> struct At {};
struct Part { std::array<int, 2> cells; };
__extension__ typedef unsigned __int128 Wide;

int use(decltype(quiet)) { return 1; }
int use(Legacy) { return 2; }
int use(Tagged<Unit::foot, true, '>', 7UL>) { return 3; }
int use(Adapter<std::vector>) { return 4; }
int use(At<&anchor>) { return 5; }
int use(std::array<int, 2> Part::*) { return 6; }
int use(std::nullptr_t) { return 7; }
int use(Wide) { return 8; }
int use(const volatile int (&)[2][3]) { return 9; }
int use(int (*const*)(int) noexcept) { return 10; }
int use(std::chrono::duration<long, std::ratio<-1 + 2, 60>>) { return 11; }
int use(char8_t, wchar_t, long double) { return 12; }

int print(char* out, const char* format, ...) {
    std::va_list arguments;
    va_start(arguments, format);
    int length = declcall(std::vsnprintf(out, 8, format, arguments))(out, 8, format, arguments);
    va_end(arguments);
    return length;
}

#define CHECK(number, ...) assert(declcall(use(__VA_ARGS__))(__VA_ARGS__) == number)

int main() {
    const volatile int grid[2][3] = {};
    int (*const* table)(int) noexcept = nullptr;
    CHECK(1, loud);
    CHECK(2, Legacy{});
    CHECK(3, Tagged<Unit::foot, true, '>', 7UL>{});
    CHECK(4, Adapter<std::vector>{});
    CHECK(5, At<&anchor>{});
    CHECK(6, &Part::cells);
    CHECK(7, nullptr);
    CHECK(8, Wide{});
    CHECK(9, grid);
    CHECK(10, table);
    CHECK(11, std::chrono::duration<long, std::ratio<1, 60>>{});
    CHECK(12, u8'a', L'b', 1.0L);

    struct stat_like record{4};
    assert(declcall(stat_like(&record))(&record) == 4);
    assert(declcall(std::div(7, 2))(9, 2).quot == 4);
    char text[8];
    assert(print(text, "%d", 123) == 3);
}
