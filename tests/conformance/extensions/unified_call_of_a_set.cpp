// A unified call whose name is a variable that holds a set converts its argument in the caller.
// enable: overload-sets unified-call
#include <cassert>

int alive = 0;
struct Word {
    Word(const char*) { ++alive; }
    Word(const Word&) = delete;
    ~Word() { --alive; }
};
const Word& first(const Word& word) { return word; }
int first(int number) { return number; }
const Word& last(const Word& word) { return word; }
int last(int number) { return number; }
int while_reading(const Word&) { return alive; }

int read(auto pick) {
    const char* text = "text";
    return while_reading(.text.pick());
}

int main() { assert(read(first) == 1 && read(last) == 1); }
