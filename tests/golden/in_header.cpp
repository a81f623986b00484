// A header that holds a site is copied in.
#include "picker.hpp"
int result = chosen(1);
