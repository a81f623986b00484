// An argument that names several functions has no type, also where the operand is not dependent.
#include <cassert>
#include <sstream>

using std::flush;

int twice(int n) { return 2 * n; }
double twice(double d) { return d; }
int apply(int (*f)(int)) { return f(4); }

template <class T> int run(std::ostream& out) {
    using std::ends;
    (void)declcall(out << ends);
    (out.*declcall(out << std::endl))(std::endl);
    (out.*declcall(out << flush))(flush);
    return declcall(apply(twice))(twice);
}

int main() {
    std::ostringstream out;
    assert(run<int>(out) == 8 && out.str() == "\n");
}
