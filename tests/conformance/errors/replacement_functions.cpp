// Each ill-formed replacement function has one error, at its own line.
// enable: replacement-functions
int twice(int value) { return 2 * value; }
int either(int);
int either(double);
int (*variable)(int) = &twice;

auto not_constant(int) = variable;  // error: not a constant pointer
auto not_a_function(int) = 5;  // error: not a constant pointer
auto overloaded(int) = either;  // error: overloaded
auto unknown(int) = &nowhere;  // error: undeclared

struct Shape {
    Shape(int) = &twice;  // error: constructor
    int wide(long);
    virtual int area(int) = &Shape::wide;  // error: virtual.*match
};

void inside() {
    int local(int) = &twice;  // error: block
}
