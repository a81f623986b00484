// A site that depends on reflection gets an error that names the construct.
// flags: -std=c++26 -freflection
// needs: reflection

struct Shape {};
struct Circle : [:^^Shape:] {};
int draw(const void*);
int draw(const Shape*);

template <class T> concept Whole = ^^T == ^^int;
template <class T> int round(T);
template <Whole T> int round(T);

int main() {
    Circle circle;
    declcall(draw(&circle));  // error: depends on the splice '\[:\^\^Shape:\]'
    declcall(round(1));       // error: depends on the reflection '\^\^T'
    typename [:^^Shape:] shape;
    declcall(draw(&shape));   // error: depends on the splice
}
