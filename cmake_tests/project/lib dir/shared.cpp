#include <picker.hpp>

const char* SHARED_NAME() { return picker<SHARED_TYPE>(0); }
