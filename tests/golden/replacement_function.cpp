// A call goes straight to the target.
// enable: replacement-functions
int scale(double);
auto resize(int) = &scale;
int size = resize(2);
