// A template that gets sets and other callees makes each call as it would be written by hand.
// enable: overload-sets replacement-functions
#include <cassert>
#include <source_location>

using Place = std::source_location;
int moves = 0;
struct Ink {
    Ink() = default;
    Ink(Ink&&) { ++moves; }
};

int line_of(Ink, Ink = Ink(), Place place = Place::current()) { return int(place.line()); }
int line_of(const char*) { return 0; }
int plain(Ink) { return -1; }
struct Brush {
    auto operator()(Ink) const = &plain;
};
bool is_called_here(auto callee) { return callee(Ink()) == __LINE__; }

struct Pen {
    int write(Ink, Place place = Place::current()) const { return int(place.line()); }
    int write(const char*) const { return 0; }
    int blot(Ink) const { return -1; }
};
bool is_written_here(const Pen* pen, auto member) { return (pen->*member)(Ink()) == __LINE__; }

int main() {
    assert(is_called_here(line_of) && !is_called_here(&plain) && !is_called_here(Brush{}));
    Pen pen;
    assert(is_written_here(&pen, &Pen::write) && !is_written_here(&pen, &Pen::blot));
    assert(moves == 0);
}
