// A call that deduces from its own lambda is refused if the forwarder would move a default argument.
// enable: replacement-functions
struct Ink {
    Ink();
    Ink(Ink&&);
};
template <class F> int paint_with(const F& shape, Ink) { return shape(); }
template <class F> auto paint(const F&, Ink = Ink()) = &paint_with<F>;

int painted = paint([] { return 1; });  // error: forwarder.*move a 'Ink' once more
