// A CMake project with a library whose header uses declcall.
#include <cstdio>
#include <ledger/ledger.hpp>

struct Date {
    int day = 1, month = 1;
    friend void print(Date date) { std::printf("%d.%d.: ", date.day, date.month); }
};

int main() {
    ledger::Column<Date>::printer({24, 12});
    ledger::Column<short>::printer(250);
    ledger::print_total(250);
}
