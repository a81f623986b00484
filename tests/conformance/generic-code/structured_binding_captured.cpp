// A lambda's copy of a structured binding is const, and a static one is not copied.
struct Pair { int first, second; };
struct Rule final {
    static int kind(int&) { return 1; }
    static int kind(const int&) { return 2; }
};

int main() {
    auto [own, other] = Pair{1, 2};
    static auto [shared, rest] = Pair{1, 2};
    int value = other + rest;
    const int copied = [=]() { int n = own; return declcall(Rule::kind(own))(n); }();
    const int named = [=]() { int n = shared + value; return declcall(Rule::kind(shared))(n); }();
    return copied == 2 && named == 1 ? 0 : 1;
}
