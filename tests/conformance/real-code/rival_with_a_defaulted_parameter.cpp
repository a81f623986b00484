// GCC cannot order two templates for an address if the one that loses has a parameter with a default.
#include <cassert>
#include <type_traits>

template <class Out, class Digits, std::enable_if_t<!std::is_pointer_v<Out>, int> = 0>
int emit(Out, Digits) { return 1; }
template <class Out>
int emit(Out, const char*) { return 2; }

template <class Digits> int print(Digits digits) { return declcall(emit(0, digits))(0, digits); }

int main() {
    assert(print(5) == 1 && print("5") == 2);
    assert(declcall(emit(0L, "5"))(0, "5") == 2);
}
