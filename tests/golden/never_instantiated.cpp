// A key with no answer fails the compile.
template <class T> auto picker(T value) { return declcall(pick(value)); }
