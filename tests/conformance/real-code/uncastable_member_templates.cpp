// No cast singles out these templates, whether they are members or have internal linkage.
#include <cassert>
#include <type_traits>

struct Pen {};

template <class Ink>
using PenFor = std::conditional_t<std::is_same_v<Ink, char>, Pen, Ink*>;

struct Desk {
    template <class Ink, class Tool>
    int dip(Tool) const { return 1; }
    template <class Ink>
    int dip(PenFor<Ink>) const { return 2; }

    template <class Ink, class Tool>
    static int blot(Tool) { return 1; }
    template <class Ink>
    static int blot(PenFor<Ink>) { return 2; }
};

namespace inner {
template <class Ink, class Tool>
static int wipe(Tool) { return 1; }
template <class Ink>
static int wipe(PenFor<Ink>) { return 2; }
}

template <class Ink, class Tool>
int all(Desk desk, Tool tool) {
    return (desk.*declcall(desk.dip<Ink>(tool)))(tool) + declcall(Desk::blot<Ink>(tool))(tool) +
           declcall(inner::wipe<Ink>(tool))(tool);
}

int main() {
    Desk desk;
    Pen pen;
    assert(all<char>(desk, pen) == desk.dip<char>(pen) + Desk::blot<char>(pen) + inner::wipe<char>(pen));
    assert(all<char>(desk, 1) == 3);
    assert((desk.*declcall(desk.dip<char>(pen)))(pen) == desk.dip<char>(pen));
    assert(declcall(inner::wipe<char>(pen))(pen) == inner::wipe<char>(pen));
}
