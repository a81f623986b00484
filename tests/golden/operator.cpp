// A member operator has a rival that is no member.
struct Meters { Meters operator+(int) const; } length;
auto chosen = declcall(length + 1);
