// Each key has an answer ahead of its first use.
int pick(int);
int pick(double);
template <class T> auto picker(T value) { return declcall(pick(value)); }
auto first = picker(1);
auto second = picker(1.0);
