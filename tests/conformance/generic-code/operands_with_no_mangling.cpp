// An operand in a template may hold expressions that no signature could.
#include <cassert>
#include <cstdarg>
#include <cstddef>

int trace(const char*, int) { return 1; }
int trace(const char*, double) { return 2; }
int trace(std::size_t, int) { return 3; }
template <std::size_t N, class T> std::size_t length(const char (&)[N], T) { return N; }
struct Pair { int first, second; };

template <class T> int pretty(T value) { return declcall(trace(__PRETTY_FUNCTION__, value))("", value); }
template <class T> int gnu(T value) { return declcall(trace(__FUNCTION__, value))("", value); }
template <class T> int inside(T value) { return declcall(trace(__func__ + 1, value))("", value); }
template <class T> std::size_t sized(T value) { return declcall(length(__func__, value))(__func__, value); }
template <class T> int offset(T) { return declcall(trace(offsetof(T, second), 1))(0, 1); }
template <class T> int file(T value) { return declcall(trace(__builtin_FILE(), value))("", value); }
template <class T> int next(int count, ...) {
    va_list list;
    va_start(list, count);
    const int result = declcall(trace("", va_arg(list, T)))("", va_arg(list, T));
    va_end(list);
    return result;
}
template <class T> struct Logger {
    int log(T value) { return declcall(trace(__func__, value))(__func__, value); }
    std::size_t name(T value) { return declcall(length(__func__, value))(__func__, value); }
};
template <class T> std::size_t in_lambda(T value) {
    return [&](auto) { return declcall(length(__func__, value))(__func__, value); }(0);
}

int main() {
    assert(pretty(1) == 1 && pretty(1.5) == 2 && gnu(1) == 1 && gnu(1.5) == 2 && inside(1.5) == 2);
    assert(sized(1) == sizeof "sized" && offset(Pair{}) == 3 && file(1.5) == 2);
    assert(next<int>(1, 1) == 1 && next<double>(1, 1.5) == 2);
    assert(Logger<double>().log(1) == 2 && Logger<int>().name(1) == sizeof "name");
    assert(in_lambda(1) == sizeof "operator()");
    assert(declcall(length(__func__, 1))(__func__, 1) == sizeof "main");
}
