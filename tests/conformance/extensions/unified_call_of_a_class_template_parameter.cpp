// A unified call of a class template's parameter is refused where a temporary would end too soon.
// enable: unified-call overload-sets
struct Note {};
const Note& take(int, const Note& note = Note());
void take(char*, char*, char*);
int read(const Note&);

template <auto callee> struct Caller {
    int run() { return read(.callee(1)); }  // error: cannot lower this call
};

int main() { return Caller<&take>().run(); }
