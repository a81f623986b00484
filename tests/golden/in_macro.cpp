// An invocation that yields a site is replaced by its expansion.
int pick(int);
int pick(double);
#define PICKER(x) declcall(pick(x))
auto chosen = PICKER(1);
