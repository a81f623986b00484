// Takes the address of a hidden friend, a function that only argument-dependent lookup can find.
#include <cassert>
#include <cstdio>
#include <numeric>

namespace bank {

class Money {
public:
    explicit Money(long cents) : cents_(cents) {}

    long cents() const { return cents_; }

    friend Money operator+(Money a, Money b) { return Money{a.cents_ + b.cents_}; }
    friend Money larger(Money a, Money b) { return a.cents_ < b.cents_ ? b : a; }

private:
    long cents_;
};

}  // namespace bank

using Fold = bank::Money (*)(bank::Money, bank::Money);

long summarize(const char* label, Fold fold) {
    const bank::Money payments[] = {bank::Money{1250}, bank::Money{9900}, bank::Money{375}};
    const long cents = std::accumulate(payments, payments + 3, bank::Money{0}, fold).cents();
    std::printf("%-8s %3ld.%02ld\n", label, cents / 100, cents % 100);
    return cents;
}

int main() {
    const bank::Money any{0};

    // Neither &bank::operator+ nor &bank::larger compiles: the namespace shows no such names.
    const long total = summarize("total", declcall(any + any));
    const long largest = summarize("largest", declcall(larger(any, any)));

    assert(total == 11525 && largest == 9900);
}
