// Virtual replacement functions are implemented, pure, or one or the other by instantiation.
// enable: replacement-functions
#include <cassert>
#include <type_traits>

struct Shape {
    explicit Shape(int corners = 0) : corners(corners) {}
    virtual ~Shape() = default;
    virtual int area() const noexcept = nullptr;
    virtual int sides(int more) = &Shape::plus;
    int plus(int more) { return corners + more; }
    int corners;
};
struct Named { const char* name = "shape"; };

struct Square : Shape {
    int four() const noexcept { return 4; }
    auto area() const noexcept override = &four;
};

template <bool HasArea, bool HasSides> struct Partial : Named, public Shape {
    Partial() : Shape(3) {}
    int area() const noexcept override = HasArea ? &Partial::nine : nullptr;
    int sides(int) override = !HasSides ? nullptr : &Partial::negated;

private:
    int nine() const noexcept { return 9; }
    int negated(int value) { return -value; }
};
struct Completed : Partial<false, true> {
    int area() const noexcept override { return 1; }
};

template <class T> class Source {
public:
    virtual ~Source() = default;
    virtual T next() = std::is_arithmetic_v<T> ? &Source::zero : nullptr;

private:
    T zero() { return T(); }
};

static_assert(std::is_abstract_v<Shape> && !std::is_abstract_v<Square>);
static_assert(std::is_abstract_v<Partial<true, false>> && std::is_abstract_v<Partial<false, true>>);
static_assert(std::is_abstract_v<Source<int*>> && !std::is_abstract_v<Source<int>>);

int main() {
    Square square;
    Partial<true, true> whole;
    Completed completed;
    Shape* shapes[] = {&square, &whole, &completed};
    assert(shapes[0]->area() == 4 && shapes[1]->area() == 9 && shapes[2]->area() == 1);
    assert(shapes[0]->sides(2) == 2 && shapes[1]->sides(2) == -2 && whole.corners == 3);
    assert(Source<int>().next() == 0);
}
