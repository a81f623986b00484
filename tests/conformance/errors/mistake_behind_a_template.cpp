// A misspelt type is reported although only a template argument leads from the site to it.
struct Widget {
    itn width;  // error: itn
};

int scale(int) { return 1; }

template <class T>
int generic(T t) { return declcall(scale(t.width))(1); }

int main() { return generic(Widget()); }
