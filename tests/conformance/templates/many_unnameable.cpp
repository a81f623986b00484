// One site meets many types that have no name, some of them alike in every respect but one.
#include <cassert>
#include <memory>
#include <type_traits>
#include <vector>

template <class Job> auto entry(Job& job) { return declcall(job(1)); }
template <class Job> int run(Job job) { return int((job.*entry(job))(1)); }
template <class T> int size_of(const T&) { return 1; }
template <class T> int size_of(const std::vector<T>&) { return 2; }
template <class T> int measured(const T& value) { return declcall(size_of(value))(value); }

template <class T> int from_template() {
    struct Local {
        T operator()(T) const { return sizeof(T); }
    };
    return run(Local{}) + run([](T) { return 100; });
}

class Vault {
    struct Key {
        int operator()(long) const { return 50; }
    };

public:
    static Key key() { return {}; }
    static int inside() { return run(Key{}); }
};

int main() {
    struct TakesLong {
        int operator()(long) { return 1; }
    };
    struct PrefersInt {
        int operator()(long) { return -1; }
        int operator()(int) { return 2; }
    };
    struct Inherits : TakesLong {};
    struct Overloads : PrefersInt {
        using PrefersInt::operator();
        int operator()(char*) { return -1; }
    };
    assert(run(TakesLong{}) == 1 && run(PrefersInt{}) == 2);
    assert(run(Inherits{}) == 1 && run(Overloads{}) == 2);

    assert(run([](int) { return 3; }) == 3);
    assert(run([](int) { return 4; }) == 4);
    assert(run([](auto n) { return n + 4; }) == 5);
    auto pinned = [owned = std::make_unique<int>(6)](double) mutable { return *owned; };
    assert(run(std::move(pinned)) == 6);

    assert(from_template<char>() == 101 && from_template<long>() == 100 + sizeof(long));
    assert(run(Vault::key()) == 50 && Vault::inside() == 50);

    enum { unnamed };
    assert(measured(unnamed) == 1 && measured(std::vector<TakesLong>{}) == 2);
    assert(measured(TakesLong{}) == 1);
}
