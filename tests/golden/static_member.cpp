// A static member gives a plain pointer.
struct Lamp { static Lamp make(int); };
auto chosen = declcall(Lamp::make(1));
