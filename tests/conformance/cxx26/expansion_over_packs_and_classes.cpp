// An expansion statement takes packs and classes apart, nests, returns, and runs in a constant.
// flags: -std=c++26
// needs: expansion-statements
#include <cassert>

constexpr int digit(int) { return 1; }
constexpr int digit(double) { return 2; }
constexpr int digit(char) { return 3; }

template <class T>
int through(T value) { return declcall(digit(value))(value); }

template <class... Items>
int of_pack(Items... items) {
    int digits = 0;
    template for (auto item : {items..., 'z'}) {
        digits = digits * 10 + declcall(digit(item))(item);
    }
    return digits;
}

constexpr int size_of_first(int wanted) {
    template for (auto item : {1, 2.0, 'c'}) {
        if (declcall(digit(item))(item) != wanted) continue;
        return sizeof item;
    }
    return 0;
}

template <int> struct Size {};
int pick(Size<1>) { return 1; }
int pick(Size<0>) { return 0; }

template <int N> int number() { return N; }

struct Row { double weight; char grade; };

int main() {
    assert(of_pack(2.0, 1) == 213);
    assert(declcall(pick(Size<size_of_first(3)>()))({}) == 1);

    int digits = 0;
    template for (auto field : Row{}) {
        template for (constexpr int n : {4, 5}) {
            digits = digits * 100 + through(field) * 10 + declcall(number<n>())();
        }
    }
    assert(digits == 24253435);

    template for (auto function : {declcall(digit(1)), declcall(digit('c'))}) {
        digits = function(0);
    }
    assert(digits == 3);
}
