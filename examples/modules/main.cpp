// Sites in a module and in its importer.
#include <cstdio>
import labels;

namespace shop {
struct Crate {};
const char* label(Crate) { return "crate"; }
}

int main() {
    auto round = declcall(units::rounded(1.5f));
    std::printf("%ld %s\n", round(2.6), labels::labeller(units::Grams{})({}));
    std::printf("%s %s\n", labels::labeller(shop::Crate{})({}), labels::labeller('x')(1));
}
