#include <cstdio>
#include <ledger/ledger.hpp>

namespace ledger {

void print(long cents) { std::printf("%ld cents\n", cents); }
void print(const char* heading) { std::printf("%s: ", heading); }

void print_total(int cents) {
    Column<const char*>::printer("total");
    Column<int>::printer(cents);
}

}  // namespace ledger
