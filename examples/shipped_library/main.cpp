// The library's site is lowered in this unit, and so finds the function for a type of ours.
#include <cstdio>
#include <describe.hpp>

namespace shop {

struct Order {
    int items;
};

const char* name_of(const Order& order) { return order.items > 1 ? "a large order" : "an order"; }

}  // namespace shop

int main() {
    std::puts(describe::namer<shop::Order>({3}));
    std::puts(describe::namer<short>(3));
}
