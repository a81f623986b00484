// A qualified call of a virtual function skips the dispatch.
struct Shape { virtual int sides() const; } shape;
auto chosen = declcall(shape.Shape::sides());
