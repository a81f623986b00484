// Makes a member pointer that calls one class's version of a virtual function, with no dispatch.
#include <cassert>
#include <cstdio>

struct Tariff {
    virtual ~Tariff() = default;
    virtual int price(int minutes) const { return 10 * minutes; }
};

struct StudentTariff : Tariff {
    int price(int minutes) const override { return Tariff::price(minutes) / 2; }
};

using Pricing = int (Tariff::*)(int) const;

int quote(const char* label, const Tariff& tariff, Pricing pricing) {
    const int cents = (tariff.*pricing)(30);
    std::printf("%-10s %d cents\n", label, cents);
    return cents;
}

int main() {
    const StudentTariff student;
    const Tariff& tariff = student;

    // Each pointer does what its call would do. The first dispatches, as &Tariff::price does. The
    // second is qualified, so it always runs Tariff's own body; C++23 cannot spell that pointer.
    const int charged = quote("you pay", tariff, declcall(tariff.price(0)));
    const int listed = quote("list price", tariff, declcall(tariff.Tariff::price(0)));

    assert(charged == 150 && listed == 300);
}
