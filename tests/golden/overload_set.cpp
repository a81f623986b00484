// An overloaded name becomes an object.
// enable: overload-sets
int pick(int);
int pick(double);
auto picker = pick;
int picked = picker(1);
