// A pragma stays next to its function, however it is written and whatever stands between the two.
// flags: -fopenmp-simd
inline int pick(int x) { return x + 1; }
inline int pick(long) { return 2; }
inline int pick(short) { return 3; }
inline int pick(char) { return 4; }
inline int pick(float) { return 5; }
inline int pick(double) { return 6; }
template <class T> int through(T value) { return declcall(pick(value))(value); }

#define VECTORIZED _Pragma("omp declare simd notinbranch")
#define DEFINE(NAME) VECTORIZED int NAME(char x) { return through(x); }

_Pragma("omp declare simd uniform(step)") int by_operator(int x, int step) { return through(x) + step; }

VECTORIZED
[[gnu::noinline]] int by_macro(long x) { return through(x); }

DEFINE(within_a_macro)

namespace lanes {
#pragma omp declare simd simdlen(4)
#pragma omp declare simd \
    simdlen(8)
template <class T>
int twice_declared(T x) { return declcall(pick(short{}))(1) + declcall(pick(x))(x); }

int first(); _Pragma("omp declare simd") int in_mid_line(float x) { return through(x); }
}

struct Lanes {
#pragma omp declare simd
    int member(double x) const { return declcall(hidden(x))(x) + through(x); }

private:
    static int hidden(double) { return 10; }
};

int in_loops(const int* values) {
    int sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int i = 0; i < 2; ++i) sum += declcall(pick(values[i]))(values[i]);
#pragma GCC unroll 2
    for (int i = 0; i < 2; ++i) sum += declcall(pick(0))(values[i]);
    return sum;
}

int main() {
    const int values[] = {1, 2};
    const bool is_right = by_operator(1, 10) == 12 && by_macro(1) == 2 && within_a_macro('a') == 4 &&
                          lanes::twice_declared(1) == 5 && lanes::in_mid_line(1) == 5 &&
                          Lanes{}.member(1) == 16 && in_loops(values) == 10;
    return !is_right;
}
