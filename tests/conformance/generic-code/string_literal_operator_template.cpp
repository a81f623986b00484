// The template argument of a string literal operator is the literal, whatever its constructor makes of it.
#include <cassert>

namespace text {
struct Length {
    int size;
    template <int N>
    constexpr Length(const char (&)[N]) : size(N - 1) {}
};

template <Length Word>
int operator""_length() { return Word.size; }
}

using text::operator""_length;

template <class T>
int generic(T) { return declcall("four"_length)(); }

int main() {
    assert(declcall("abc"_length)() == 3);
    assert(declcall(("a" "b"_length))() == 2);
    assert(declcall(R"(")"_length)() == 1);
    assert(generic(0) == 4);
}
