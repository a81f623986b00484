#pragma once

inline const char* pick(int) { return "int"; }
inline const char* pick(double) { return "double"; }
inline const char* pick(long double) { return "long double"; }
