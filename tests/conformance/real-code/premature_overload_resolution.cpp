// A trait must not be evaluated ahead of the function that it looks for.
#include <cassert>

template <class T> constexpr auto can_load(T* t) -> decltype(load(*t), true) { return true; }
constexpr bool can_load(...) { return false; }
template <class T> struct Loadable { static constexpr bool value = can_load(static_cast<T*>(nullptr)); };

template <class T> struct Serializer {
    template <class U = T> static int read(U& value) requires Loadable<U>::value { return load(value); }
};
template <class T> int indirect(T& value) { return declcall(Serializer<T>::read(value))(value); }
template <class T> constexpr auto deferred() { return &indirect<T>; }

struct Tree {};
int load(Tree&) { return 7; }

int main() {
    Tree tree;
    assert(deferred<Tree>()(tree) == 7);
}
