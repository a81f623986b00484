export module labels;
export import units;

namespace labels {
const char* label(int) { return "number"; }

// Each importer gets the function for its own types, also one that is not exported.
export template <class T> auto labeller(T value) { return declcall(label(value)); }
}
