// The name of a function is not a call, and the error shows the call in the words of the operand.
struct Widget {
    void resize(int) {}
    void move(int) {}
    void move(double) {}
    template <class T> void set(T) {}
    static void make(int) {}
    void own() { (void)declcall(resize); }  // error: not a call.*declcall\(resize\(\.\.\.\)\)
};

void draw(int) {}
void draw(double) {}
void single(int) {}
template <class T> void paint(T) {}

template <class T>
void generic(T t) {
    (void)declcall(t.resize);  // error: not a call.*declcall\(t\.resize\(\.\.\.\)\)
    (void)declcall(t.move);  // error: not a call.*declcall\(t\.move\(\.\.\.\)\)
    (void)declcall(T::resize);  // error: not a call.*declcall\(T::resize\(\.\.\.\)\)
    (void)declcall(T::make);  // error: not a call.*declcall\(T::make\(\.\.\.\)\)
    (void)declcall(draw);  // error: not a call.*declcall\(draw\(\.\.\.\)\)
    (void)declcall(paint<T>);  // error: not a call.*declcall\(paint<T>\(\.\.\.\)\)
}

template <class T>
void never_instantiated(T t, Widget w) {
    (void)declcall(w.resize);  // error: not a call.*declcall\(w\.resize\(\.\.\.\)\)
    (void)declcall(t.resize);  // error: not a call.*declcall\(t\.resize\(\.\.\.\)\)
}

int main() {
    Widget w, *p = &w;
    generic(w);
    (void)declcall(w.resize);  // error: not a call.*declcall\(w\.resize\(\.\.\.\)\)
    (void)declcall((w.move));  // error: not a call.*declcall\(w\.move\(\.\.\.\)\)
    (void)declcall(p->resize);  // error: not a call.*declcall\(p->resize\(\.\.\.\)\)
    (void)declcall(w.set<int>);  // error: not a call.*declcall\(w\.set<int>\(\.\.\.\)\)
    (void)declcall(Widget::resize);  // error: not a call.*declcall\(Widget::resize\(\.\.\.\)\)
    (void)declcall(&Widget::resize);  // error: not a call.*declcall\(Widget::resize\(\.\.\.\)\)
    (void)declcall(draw);  // error: not a call.*declcall\(draw\(\.\.\.\)\)
    (void)declcall(&draw);  // error: not a call.*declcall\(draw\(\.\.\.\)\)
    (void)declcall(single);  // error: not a call.*declcall\(single\(\.\.\.\)\)
    (void)declcall(paint);  // error: not a call.*declcall\(paint\(\.\.\.\)\)
    (void)declcall(w.*&Widget::resize);  // error: not a call.*declcall\(\(w\.\*&Widget::resize\)\(\.\.\.\)\)
}
