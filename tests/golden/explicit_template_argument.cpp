// What the user wrote stays the compiler's to evaluate.
template <int Size> int bytes();
auto chosen = declcall(bytes<sizeof(long)>());
