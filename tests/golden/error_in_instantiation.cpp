// The notes lead to the instantiation.
template <class T> auto adder(T t) { return declcall(t + t); }
auto chosen = adder(1);
