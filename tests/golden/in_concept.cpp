// An operand that is no call is a substitution failure.
template <class T> concept Addable = requires(T t) { declcall(t + t); };
static_assert(!Addable<int>);
