// A chain may end in a call of a destructor.
// enable: unified-call
#include <cassert>
#include <new>

int ended = 0;
struct Cell { ~Cell() { ++ended; } };
Cell* address(Cell& cell) { return &cell; }

template <class T> void end(T* p) { .p->~T(); }

int main() {
    alignas(Cell) char storage[sizeof(Cell)];
    end(new (storage) Cell);
    .(*new (storage) Cell).address()->~Cell();
    int number = 0;
    end(&number);
    assert(ended == 2);
}
