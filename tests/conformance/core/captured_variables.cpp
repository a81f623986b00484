// In a lambda, a variable that is or would be captured by copy is const, unless it is mutable.
#include <cassert>

struct Counter {
    int read() { return 1; }
    int read() const { return 2; }
};
int peek(int&) { return 1; }
int peek(const int&) { return 2; }

int main() {
    int level = 0;
    Counter counter;
    assert([=] { return declcall(peek(level)); }()(level) == 2);
    assert([level] { return declcall(peek(level))(level); }() == 2);
    assert([&] { return declcall(peek(level)); }()(level) == 1);
    assert([=]() mutable { return declcall(peek(level)); }()(level) == 1);
    assert((counter.*[=] { return declcall(counter.read()); }())() == 2);
    assert([=] { int own = 0; return declcall(peek(own))(own); }() == 1);
    assert([=] { return [&] { return declcall(peek(level)); }(); }()(level) == 2);
}
