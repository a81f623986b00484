// A unified call that is ambiguous, or whose best candidate cannot be called, is an error.
// enable: unified-call
struct Box {
    int torn(int*);
    int torn(char*);
    int removed(int) = delete;
    int exact(long);

private:
    int hidden(int);
};
int torn(Box&, long*);
int removed(Box&, long);
int hidden(Box&, long);
int exact(Box&, int) = delete;

template <class T> int generic(T value) {
    return .value.missing();  // error: no matching member or free function.*missing
}

int main() {
    Box box;
    .box.torn(nullptr);  // error: ambiguous
    .box.removed(1);  // error: deleted
    .box.hidden(1);  // error: private
    .box.exact(1);  // error: deleted
    .box.absent().torn(0);  // error: no matching.*absent
    (.box.exact(1L)).torn();  // error: parentheses end a unified call
    generic(box);
}
