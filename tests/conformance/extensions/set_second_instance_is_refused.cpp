// A second instance with variables of its own is refused where no template argument is written.
// enable: overload-sets
template <class F> struct Counting {
  static inline int count = 0;
  Counting(F) { ++count; }
};

int f(int);
int f(const char*);
Counting early(f);
int f(double);
Counting late(f);  // error: would not share one instance
