// Only the first declaration of a function may have an ABI tag, as libc++ gives its friends.
#include <cassert>

template <class T> struct Cursor {
    T at;
    [[gnu::abi_tag("v1")]] friend bool operator==(const Cursor& a, const Cursor& b) { return a.at == b.at; }
};

template <class C> bool same(C a, C b) { return declcall(a == b)(a, b); }

template <auto Pointer> struct Holder { static constexpr auto pointer = Pointer; };
template <class C> auto held(C a, C b) -> Holder<declcall(a == b)> { return {}; }

int main() {
    assert(same(Cursor<int>{1}, Cursor<int>{1}) && !same(Cursor<int>{1}, Cursor<int>{2}));
    assert(held(Cursor<long>{}, Cursor<long>{}).pointer({3}, {3}));
}
