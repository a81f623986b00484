// Unified calls stand in the signatures of members, friends and constraints that are declared twice.
// enable: unified-call
#include <cassert>

struct Rope { int length() const { return 3; } };
struct Chain {};
long length(const Chain&) { return 40; }

namespace yard {
struct Ruler {
    template <class T> auto measure(const T& line) const -> decltype(.line.length());
    template <class T> auto operator()(const T& line) const noexcept(noexcept(.line.length())) -> long;
    template <class T> friend auto twice(Ruler, const T& line) -> decltype(.line.length());
};
template <class T> struct Reel {
    T wound;
    auto remaining() const -> decltype(.wound.length());
};
template <class T> auto twice(Ruler, const T& line) -> decltype(.line.length()) { return 2 * .line.length(); }
template <class T> auto free(const T& line) -> decltype(.line.length());
}

template <class T> auto yard::Ruler::measure(const T& line) const -> decltype(.line.length()) { return .line.length(); }
template <class T>
auto yard::Ruler::operator()(const T& line) const noexcept(noexcept(.line.length())) -> long { return .line.length(); }
template <class T> auto yard::Reel<T>::remaining() const -> decltype(.wound.length()) { return .wound.length(); }
template <class T> auto yard::free(const T& line) -> decltype(.line.length()) { return .line.length(); }

int main() {
    const yard::Ruler ruler;
    assert(ruler.measure(Rope{}) == 3 && ruler.measure(Chain{}) == 40 && ruler(Chain{}) == 40);
    assert(twice(ruler, Rope{}) == 6 && yard::Reel<Chain>{}.remaining() == 40 && yard::free(Rope{}) == 3);
}
