// Sites in unusual places, and generated declarations that must fit around them.
#include <cassert>
#include <type_traits>

namespace outer::inner {
struct Coin {
    int value;
    friend int worth(Coin coin) { return coin.value; }
    static int twice(Coin coin) { return 2 * declcall(worth(coin))(coin); }
};
extern "C" {
int in_linkage_block() { return declcall(worth(Coin{}))({3}); }
}
namespace {
constexpr auto in_unnamed = declcall(worth(Coin{}));
}
}  // namespace outer::inner

constexpr int size(int) { return 2; }
constexpr int size(char) { return 3; }
consteval int immediate(int n) { return n; }

enum Sizes { small = declcall(size(1))(0), large = declcall(size('c'))(0) };
int buffer[declcall(size('c'))(0)];
struct Packed {
    int bits : declcall(size('c'))(0);
    int (*hook)(int);
    Packed() : bits(1), hook{declcall(size(1))} {}
    int act() noexcept(declcall(size(1))(0) == 2) { return 0; }
    decltype(declcall(size('c'))) other = nullptr;
};
struct Defaults {
    int (*value)(outer::inner::Coin) = declcall(worth(outer::inner::Coin{}));
};
int charge(int (*value)(outer::inner::Coin) = declcall(worth(outer::inner::Coin{}))) {
    return value({8});
}
static_assert(declcall(immediate(1))(4) == 4);

int main(int count, char**) {
    using namespace outer::inner;
    assert(Coin::twice({4}) == 8 && in_linkage_block() == 3 && in_unnamed({5}) == 5);
    static_assert(small == 2 && large == 3 && sizeof buffer == 3 * sizeof(int));
    static_assert(noexcept(Packed().act()) == noexcept(Packed()));
    assert(Packed().hook(0) == 2 && Defaults{}.value({6}) == 6 && charge() == 8);
    declcall(size(count++));
    switch (count + 1) {
        case declcall(size(1))(0): return 0;
        default: return 1;
    }
}
