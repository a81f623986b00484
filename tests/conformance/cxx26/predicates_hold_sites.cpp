// A site in a predicate sees const names, wherever the contract stands.
// flags: -std=c++26 -fcontract-evaluation-semantic=quick_enforce
// needs: contracts

using Reader = int (*)(const int&);
using Writer = int (*)(int&);

int touch(int&) { return 1; }
int touch(const int&) { return 2; }
constexpr bool reads(Reader) { return true; }
constexpr bool reads(Writer) { return false; }

int stock = 0;

int order(int count) pre(reads(declcall(touch(count)))) post(left: reads(declcall(touch(left))));
int order(int wanted) pre(reads(declcall(touch(wanted)))) post(left: reads(declcall(touch(left)))) {
    contract_assert(reads(declcall(touch(stock))));
    contract_assert([](int own) { return !reads(declcall(touch(own))); }(0));
    return wanted;
}

struct Till {
    int cash = 0;
    mutable int views = 0;
    int open() { return 1; }
    int open() const { return 2; }
    explicit Till(int start) pre(reads(declcall(touch(start)))) : cash{start} {}
    void close() pre(reads(declcall(touch(cash))) && !reads(declcall(touch(views))))
        pre((this->*declcall(open()))() == 2) {}
};

template <class T>
bool is_read(T& value) { return reads(declcall(touch(value))); }

// Only the predicate instantiates the site, and the definition does not repeat it.
template <class T>
struct Crate {
    void fill(T amount) pre(is_read(amount));
};
template <class T>
void Crate<T>::fill(T) {}

// These are ordinary names.
int pre(int n) { return n; }

int main() {
    Till(order(1)).close();
    Crate<int>().fill(1);
    if (stock == 0) pre(1);
    return declcall(pre(0))(0);
}
