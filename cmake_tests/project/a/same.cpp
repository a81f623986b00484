#include <overloads.hpp>

const char* in_a() { return declcall(pick(FROM_SOURCE()))(0); }
