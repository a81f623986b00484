// Members are replaced by members, private and later ones too, and by free functions.
// enable: replacement-functions
#include <cassert>
#include <memory>
#include <type_traits>
#include <utility>

int made = 0;
double halve(double value) { return value / 2; }

class Shelf {
public:
    using index = int;
    int first() const { return at(0); }
    int second() const { return this->at(1) + (*this)[1]; }
    auto at(index) const = &peek;
    auto operator[](index) const = peek;
    auto take() && = &Shelf::steal;
    static auto half(int) = &halve;
    auto without_object(int) const = &halve;
    auto with_object(int) const = &Shelf::plus;
    friend auto total(const Shelf&) = &Shelf::sum;
    explicit operator bool() const = &Shelf::is_full;
    int secret_use() { return secret(1); }

private:
    auto secret(int) = &Shelf::peek;
    const int& peek(long position) const { return slots[position]; }
    int steal() && { return std::exchange(slots[0], 0); }
    int sum() const { return slots[0] + slots[1]; }
    bool is_full() const { return slots[0] != 0; }
    static double plus(const Shelf& self, double more) { return self.slots[0] + more; }
    int slots[2] = {3, 4};
};
struct Rack : Shelf {
    using Shelf::at;
    int at(const char*) const { return -1; }
};
Shelf make() { return ++made, Shelf{}; }

template <class T, bool IsWritable> struct Cell {
    T value{};
    T use() { return get(); }
    const T& read() const noexcept { return value; }
    void write(T fresh) { value = fresh; }
    auto get() const = &read;
    auto set(int) = IsWritable ? &write : nullptr;
    template <class U> auto set_from(const U&) = &Cell::write;
};
template <class C> concept Settable = requires(C cell) { cell.set(1); };
static_assert(Settable<Cell<int, true>> && !Settable<Cell<int, false>>);

int main() {
    Shelf shelf;
    double odd = 2.5;
    assert(shelf.first() == 3 && shelf.second() == 8 && shelf.secret_use() == 4);
    assert(Shelf::half(odd) == 1.25 && make().half(odd) == 1.25 && made == 1);
    assert(shelf.without_object(odd) == 1.25 && shelf.with_object(odd) == 5.5);
    assert(total(shelf) == 7 && shelf && std::move(shelf).take() == 3 && !shelf);
    auto owner = std::make_unique<Rack>();
    assert(owner->at(1) == 4 && owner->at("") == -1 && owner.get()->Shelf::at(0) == 3);

    Cell<double, true> cell;
    cell.set(odd);
    assert(cell.get() == 2.5 && cell.use() == 2.5);
    cell.set_from(1);
    static_assert(noexcept(cell.get()) && std::is_same_v<decltype(cell.get()), const double&>);

    struct Local {
        int id(long value) const { return static_cast<int>(value); }
        auto same(int) const = &Local::id;
    };
    assert(Local{}.same(6) == 6);
}
