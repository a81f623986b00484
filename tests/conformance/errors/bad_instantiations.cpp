// Each site that one instantiation makes ill-formed is reported, whatever the key's spelling.
namespace app {
struct Widget {};
struct Hook {
    void (*fire)(char);
};
}  // namespace app
template <class T> void pointer(T x) { (void)declcall(x.fire('a')); }  // error: pointer
template <class T> void copy(T x) { (void)declcall(T(x)); }            // error: constructor
template <class T> void sum(T x) { (void)declcall(x + x); }            // error: built-in
int main() {
    pointer(app::Hook{});
    copy(app::Widget{});
    sum(1);
}
