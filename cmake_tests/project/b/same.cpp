#include <overloads.hpp>

const char* in_b() { return declcall(pick(static_cast<FROM_RESPONSE_FILE>(0)))(0); }
