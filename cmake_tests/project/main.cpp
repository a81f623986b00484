#include "generated.hpp"

const char *in_a(), *in_b(), *in_app(), *in_lib(), *second(), *unchanged();

int main() {
    auto own = declcall(pick(short()));
    std::printf("own: %s\n", own(0));
    std::printf("configuration: %s\n", configured(0));
    std::printf("same names: %s, %s\n", in_a(), in_b());
    std::printf("one source: %s, %s\n", in_app(), in_lib());
    std::printf("precompiled: %s\n", second());
    std::printf("%s\n%s\n", __FILE__, unchanged());
}
