#ifndef UNITS_HPP
#define UNITS_HPP

namespace units {

struct Feet {
    double count;
};

struct Miles {
    double count;
};

inline double metres(Feet length) { return length.count * 0.3048; }
inline double metres(Miles length) { return length.count * 1609.344; }

// No site depends on a user's types, so one lowering serves every user.
inline constexpr auto from_feet = declcall(metres(Feet{}));
inline constexpr auto from_miles = declcall(metres(Miles{}));

}  // namespace units

#endif
