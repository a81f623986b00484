// The library has no symbol for this member, so even without optimization the call must be a direct one.
// flags: -O0
#include <memory>

template <class Allocator> void cycle(Allocator allocator) {
    auto* memory = (allocator.*declcall(allocator.allocate(1)))(1);
    (allocator.*declcall(allocator.deallocate(memory, 1)))(memory, 1);
}

// Clang makes no call through a pointer to member a direct one, so with it only a symbol links.
#ifdef __clang__
int main() { cycle(std::allocator<int>()); }
#else
int main() { cycle(std::allocator<char>()); }
#endif
