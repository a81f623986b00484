// To take an address, Clang instantiates each constexpr template whose type fits, and these are ill-formed there.
#include <cassert>

struct Automatic {};
struct Text { int size; };

template <class Char> struct Parser {
    template <class Id> constexpr int index(Id id) const { return id + 1; }
    constexpr int index(Automatic) const { return 0; }
    template <class Id> int parse(Id id) const { return (this->*declcall(index(id)))(id); }
};

template <class Out, class Char> constexpr Out put(Out out, Char c) { return out + c; }
template <class Out> constexpr Out put(Out out, Text text) { return out + text.size; }
template <class T> int print(T value) { return declcall(put(1, value))(1, value); }

int main() {
    const Parser<char> parser;
    assert(parser.parse(Automatic{}) == 0 && parser.parse(4) == 5);
    assert(print(Text{2}) == 3 && print('\1') == 2);
    assert(declcall(put(1L, Text{}))(1, Text{3}) == 4);
}
