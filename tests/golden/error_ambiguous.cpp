// Clang's error and notes point to the user's text.
int pick(int);
int pick(double);
auto chosen = declcall(pick(1L));
