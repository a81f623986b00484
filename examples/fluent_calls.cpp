// One template serves types that have a member and types that were given a free function.
// enable: unified-call
#include <cassert>
#include <cstdio>
#include <string>
#include <vector>

struct Ticket {
    int seat;
    std::string label() const { return "seat " + std::to_string(seat); }
};

namespace vendor {
struct Voucher { int cents; };  // Not ours to add a member to.
std::string label(const Voucher& voucher) { return std::to_string(voucher.cents) + " cents off"; }
}

std::string framed(const std::string& text, char edge) { return edge + text + edge; }

template <class Item>
concept Labelled = requires(const Item& item) { .item.label(); };

// `append` is a member of the string and `framed` is not; the chain reads from left to right.
template <Labelled Item> std::string line_for(const Item& item) {
    return .item.label().framed('|').append("\n");
}

int main() {
    static_assert(!Labelled<std::vector<int>>);
    const std::string lines = line_for(Ticket{12}) + line_for(vendor::Voucher{50});
    std::fputs(.c_str(lines), stdout);
    assert(lines == "|seat 12|\n|50 cents off|\n");
}
