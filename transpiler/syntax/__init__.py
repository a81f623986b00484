"""The new syntax: tokens, sites and the shape of an operand. Clang owns the rest of C++."""
