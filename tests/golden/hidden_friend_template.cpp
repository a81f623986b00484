// No declaration names this one, so a thunk forwards to it.
struct Lamp { template <class T> friend T dim(Lamp, T t) { return t; } };
auto chosen = declcall(dim(Lamp{}, 1));
