#pragma once

namespace units {
struct Length {
    double metres;
    double scaled(double factor) const { return metres * factor; }
    auto times(int) const = &Length::scaled;
};
struct Mass { double grams; };

inline double weighed(Mass mass, double factor) { return mass.grams * factor; }
auto times(Mass, int) = declcall(weighed(Mass{}, 0.0));

inline int kind(Length) { return 1; }
inline int kind(Mass) { return 2; }
template <class T> int applied(const T& value, auto function) { return function(value); }

template <class T> double halved(T value) { return .value.times(0.5); }
template <class T> int kind_of(T value) { return .value.applied(units::kind); }
template <auto Function> struct Tally { static inline int count = 0; };
inline auto next_ticket(int) = +[](long step) { static long last = 0; return last += step; };
}

double elsewhere();
