// A call that deduces from its own lambda is refused if the forwarder cannot pass an argument on.
// enable: replacement-functions
struct Ink {};
template <class F> int spend(Ink&&, const F& shape) { return shape(); }
template <class F> auto paint(const Ink&, const F&) = &spend<F>;

int painted = paint(Ink(), [] { return 1; });  // error: cannot pass a 'const Ink ?&' on
