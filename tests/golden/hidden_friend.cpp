// A declaration in a block names a hidden friend.
struct Lamp { friend bool is_lit(Lamp) { return true; } };
auto chosen = declcall(is_lit(Lamp{}));
