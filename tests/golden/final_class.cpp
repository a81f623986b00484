// Nothing derives from this class, so the site is not confirmed.
struct Lamp final { int glow(int); } lamp;
auto chosen = declcall(lamp.glow(1));
