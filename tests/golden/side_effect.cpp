// The operand is retained without a warning.
int pick(int);
int pick(double);
auto next(int n) { return declcall(pick(n++)); }
