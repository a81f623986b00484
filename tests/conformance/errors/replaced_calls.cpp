// A call whose target is null or cannot take the arguments is an error at the call.
// enable: replacement-functions
int twice(int value) { return 2 * value; }
auto text(const char*) = &twice;
auto gone(int) = nullptr;
class Safe {
    auto open(int) = &twice;
};

template <class T> int generic(T value) {
    return text(value);  // error: target of 'text'.*cannot take
}

struct Shape {
    virtual int area() = nullptr;
};
template <bool IsDone> struct Job {
    int finish() { return 0; }
    virtual int run() = IsDone ? &Job::finish : nullptr;
};

int main() {
    Shape shape;  // error: abstract.*null
    Job<true> done;
    Job<false> open;  // error: abstract.*null
    text("one");  // error: target of 'text'.*cannot take
    gone(1);  // error: null
    Safe().open(1);  // error: private
    generic("two");
}
