// A block's using-declarations, aliases, structured bindings and local classes are part of the operand.
#include <cassert>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

namespace own {
struct Cup { int id; };
inline void swap(Cup&, Cup& other) { other.id = -1; }
template <class T> int weigh(T) { return sizeof(T); }
}
int kind(int) { return 1; }
int kind(double) { return 2; }

template <class T> void exchange(T& a, T& b) {
    using std::swap;
    declcall(swap(a, b))(a, b);
}
template <class T> int aliased(T value) {
    namespace o = own;
    using namespace own;
    using Wide = std::pair<T, T>;
    return declcall(o::weigh(Wide{}))(Wide{}) + declcall(weigh(value))(value);
}
template <class T> int bound(T pair) {
    auto [left, right] = pair;
    return declcall(kind(left))(left) * 10 + declcall(kind(right))(right);
}
template <class T> int local(T value) {
    struct Box { T content; int get() const { return declcall(kind(content))(content); } };
    const Box box{value};
    std::vector<Box> boxes;
    (boxes.*declcall(boxes.push_back(box)))(box);
    return (box.*declcall(box.get()))() + int((boxes.*declcall(boxes.size()))());
}

int main() {
    own::Cup a{1}, b{2};
    std::string s = "s", t = "t";
    int i = 1, j = 2;
    exchange(a, b), exchange(s, t), exchange(i, j);
    assert(b.id == -1 && s == "t" && i == 2);
    assert(aliased('a') == 3 && bound(std::pair(1, 1.5)) == 12 && bound(std::tuple(1.5, 1)) == 21);
    assert(local(1) == 2 && local(1.5) == 3);
}
