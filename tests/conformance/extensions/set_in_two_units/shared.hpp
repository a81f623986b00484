#pragma once

namespace geo {
int area(long);
int area(const char*);
}
int mixed(long);

template <auto F> struct Count { static inline int uses = 0; };
template <class F> int on_one(F function) { return function(1); }
inline int in_header() { return on_one(geo::area); }

int takes(decltype(geo::area) function);
int elsewhere();
