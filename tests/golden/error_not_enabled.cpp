// An extension without its flag names the flag.
int scale(double);
auto resize(int) = &scale;
