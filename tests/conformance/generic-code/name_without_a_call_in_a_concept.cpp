// An operand that is no call is a substitution failure where it depends on a template parameter.
struct Widget {
    void resize(int) {}
};

template <class T>
concept Named = requires(T t) { declcall(t.resize); };

template <class T>
auto pick(T t, int) -> decltype(void(declcall(t.resize)), 1) { return 1; }
template <class T>
int pick(T, long) { return 0; }

template <class T>
bool inside(T t) { return requires { declcall(t.resize); }; }

static_assert(!Named<Widget>);

int main() { return pick(Widget(), 0) + inside(Widget()); }
