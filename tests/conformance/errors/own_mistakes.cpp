// A mistake in what a site uses is reported where it is, and the site is not blamed.
struct Widget {
    itn width;  // error: itn
    int height;
    auto area() const { return height * hieght; }  // error: hieght
};

struct Panel : Widgte {};  // error: class name

template <class T>
struct Box {
    typename T::tpye item;  // error: tpye
};

struct Plain { using type = int; };

int scale(int) { return 1; }
int scale(double) { return 2; }
int shift(Offest) { return 1; }  // error: Offest

int unrelated() { return left_to_the_compiler; }

template <class T>
int generic(T t) { return declcall(scale(t.width))(1); }

int main() {
    Widget widget;
    Box<Plain> box;
    auto size = widget.heihgt;  // error: heihgt
    (void)declcall(scale(widget.width));
    (void)declcall(widget.area());
    (void)declcall(scale(box.item));
    (void)declcall(shift(1));
    (void)declcall(Panel().inherited());
    (void)declcall(scale(size));
    (void)declcall(scale(1, 2));  // error: no matching
    return generic(widget);
}
