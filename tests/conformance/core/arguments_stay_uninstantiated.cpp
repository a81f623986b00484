// A site instantiates no class that its call does not, and takes a statement expression.
struct Incomplete;
template <class T> struct Holder { T held; };
template <class T> struct Late {};

namespace library {
int take(Holder<Incomplete>*) { return 1; }
int take_late(Late<int>*) { return 2; }
int take(int) { return 3; }
template <class T> int take_any(T*) { return 4; }
}  // namespace library

struct Taker {
    int take(Holder<Incomplete>*) { return 5; }
};

auto early = declcall(library::take_late(static_cast<Late<int>*>(nullptr)));
template <> struct Late<int> {};

template <class T> auto taker_of(T* pointer) { return declcall(library::take_any(pointer)); }

int main() {
    Holder<Incomplete>* holder = nullptr;
    Taker taker;
    return declcall(library::take(holder))(holder) != 1 || early(nullptr) != 2 ||
           declcall(library::take(__extension__({ 1; })))(0) != 3 ||
           (::taker_of(holder))(holder) != 4 || (taker.*declcall(taker.take(holder)))(holder) != 5;
}
