// A member meets its rival in a derived class.
struct Lamp { int glow(int) const; int glow(char*); } lamp;
auto chosen = declcall(lamp.glow('a'));
