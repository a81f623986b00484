#pragma once

namespace describe {

inline const char* name_of(int) { return "an integer"; }
inline const char* name_of(double) { return "a real number"; }

template <class T>
const T& any();

// The function that names a T, which may be one of the user's own.
template <class T>
inline constexpr auto namer = declcall(name_of(any<T>()));

}  // namespace describe
