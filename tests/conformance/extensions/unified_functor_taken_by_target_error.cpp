// A unified call cannot pass its callee to a target, so it is refused where the forwarder may show.
// enable: replacement-functions unified-call
struct Brush {
    double stroke(double length) const { return length; }
    auto operator()(int) const = &Brush::stroke;
};

double draw(Brush brush) { return .brush(2.5); }  // error: target takes the function object
