// An overloaded function at namespace scope.
int pick(int);
int pick(double);
auto chosen = declcall(pick(1.5f));
