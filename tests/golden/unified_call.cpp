// Each link takes the form that reaches its function.
// enable: unified-call
struct Text { Text trim() const; };
int length(const Text&);
int size = .Text{}.trim().length();
