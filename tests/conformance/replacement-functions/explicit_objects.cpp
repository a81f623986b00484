// A forwarding explicit-object member is funnelled into a few instantiations.
// enable: replacement-functions
// needs: explicit-this
#include <cassert>
#include <concepts>
#include <type_traits>
#include <utility>

template <class From, class To>
using Like = std::conditional_t<std::is_const_v<std::remove_reference_t<From>>, const To, To>&;

struct Core {
    template <class Self> requires std::same_as<std::remove_cvref_t<Self>, Core>
    int kind(this Self&&) { return std::is_const_v<std::remove_reference_t<Self>> ? 2 : 1; }
    template <class Self> int kind(this Self&&) = declcall(std::declval<Like<Self, Core>>().kind());

    template <class Self> requires std::same_as<std::remove_cvref_t<Self>, Core>
    int rank(this Self&&) { return 3; }
    template <class Self> int rank(this Self&&) = static_cast<int (*)(Like<Self, Core>)>(rank);

    int size(this const Core&) { return 8; }
    auto bytes(this const Core&) = size;
};
struct Outer : Core {};

int main() {
    Outer outer;
    assert(outer.kind() == 1 && std::as_const(outer).kind() == 2 && outer.bytes() == 8);
    assert(declcall(outer.kind())(outer) == 1 && outer.rank() == 3);
    assert(declcall(outer.rank()) == declcall(static_cast<Core&>(outer).rank()));
}
