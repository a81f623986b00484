// A deallocation function is noexcept without saying so, though GCC leaves that out of its type.
#include <cassert>
#include <cstddef>
#include <type_traits>

int freed = 0;

struct Pooled {
    static void operator delete(void*) { freed += 1; }
    void operator delete[](void*, std::size_t) { freed += 10; }
};

template <class T>
struct Boxed {
    static void operator delete(void*) { freed += 100; }
};

template <class T>
void release() { declcall(T::operator delete(nullptr))(nullptr); }

int main() {
    auto one = declcall(Pooled::operator delete(nullptr));
    static_assert(std::is_same_v<decltype(one), decltype(&Pooled::operator delete)>);
    assert(one == &Pooled::operator delete);
    one(nullptr);
    declcall(Pooled::operator delete[](nullptr, 1))(nullptr, 1);
    release<Pooled>();
    release<Boxed<int>>();
    assert(freed == 112);
}
