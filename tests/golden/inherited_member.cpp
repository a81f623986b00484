// The name must still be found in the base.
struct Lamp { int glow(int); };
struct Torch : Lamp {} *torch;
auto chosen = declcall(torch->glow(1));
