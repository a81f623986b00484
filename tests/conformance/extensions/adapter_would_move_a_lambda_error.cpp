// A call that deduces from its own lambda is refused if an adapter would move the lambda's captures.
// enable: unified-call
struct Ink {
    Ink();
    Ink(Ink&&);
};
struct Pen {
    template <class F> int draw(F shape) { return shape(); }
};
struct Brush {};
template <class F> int draw(Brush&, F shape) { return shape(); }

// A pack comes first, so the call needs an adapter.
template <class... T> int plain(T&... tool) { return .draw(tool..., [] { return 1; }); }
template <class... T> int inked(T&... tool) {
    return .draw(tool..., [ink = Ink()] { return 1; });  // error: cannot lower this call
}

int use(Pen pen, Brush brush) { return plain(pen) + plain(brush) + inked(pen) + inked(brush); }
