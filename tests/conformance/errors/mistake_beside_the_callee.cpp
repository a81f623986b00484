// A misspelt member is reported although the site calls another member of its class.
struct Widget {
    int width;
    auto area() const { return this->widht; }  // error: widht
    void resize(int) {}
};

int main() {
    Widget widget;
    (widget.*declcall(widget.resize(1)))(1);
}
