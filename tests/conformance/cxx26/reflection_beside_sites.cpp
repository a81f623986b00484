// Reflection in a callee, in a class and around a site costs nothing where the site is not bound to it.
// flags: -std=c++26 -freflection
// needs: reflection
#include <meta>
#include <cassert>
#include <string_view>

enum class Suit { hearts, spades };

template <class Enum>
constexpr std::string_view name_of(Enum value) {
    template for (constexpr auto each : define_static_array(enumerators_of(^^Enum))) {
        if (value == [:each:]) return identifier_of(each);
    }
    return "";
}

struct [[=1]] Card {
    [[=2.5]] int rank;
    int beats(int) const { return 1; }
    int beats(Suit) const { return 2; }
};

template <class T>
int play(Card card, T other) {
    constexpr auto type = ^^T;
    static_assert(is_type(type));
    return (card.*declcall(card.beats(other)))(other);
}

int main() {
    assert(declcall(name_of(Suit::hearts))(Suit::spades) == "spades");
    assert(play({}, Suit::hearts) == 2);
    int size = size_of(^^Card);
    assert(declcall(play({}, size))({}, size) == 1);
}
