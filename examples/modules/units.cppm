export module units;

export namespace units {
struct Grams { long count; };
const char* label(Grams) { return "grams"; }
long rounded(double amount) { return static_cast<long>(amount + 0.5); }
}

// Only this module sees the better match for a float.
namespace units {
long rounded(float) { return -1; }
}
