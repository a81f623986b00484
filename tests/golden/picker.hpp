#pragma once
int pick(int);
int pick(double);
inline auto chosen = declcall(pick(1));
