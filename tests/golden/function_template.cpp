// A specialization meets two rivals: its own signature, and its template.
template <class T> T twice(const T&);
auto chosen = declcall(twice(2L));
