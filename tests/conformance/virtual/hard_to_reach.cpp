// Virtual functions that a shim cannot call by name, in classes that are local, sealed or a library's.
// flags: -O2
#include <cassert>
#include <cstdarg>
#include <sstream>
#include <string>

struct Pin {
    int id;
    explicit Pin(int number) : id(number) {}
    Pin(Pin&&) = delete;
};

// It is passed in a register, though it cannot be moved.
struct Token {
    int id;
    explicit Token(int number) : id(number) {}
    Token(const Token&) = default;
    Token(Token&&) = delete;
};

// Nothing that adds a destructor can derive from this, so its pointers are to added members.
template <class T> struct Sealed {
    virtual int plug(Pin pin) { return pin.id; }
    static Sealed& instance() { return *new Sealed; }
    void release() { delete this; }

private:
    virtual ~Sealed() = default;
};

// Only the site has a compiler instantiate these.
template <class T> struct Abstract {
    virtual int plug(Pin pin) = 0;
    virtual int sum(int count, ...) = 0;
};
template <class T> int Abstract<T>::plug(Pin pin) { return pin.id + 1; }
template <class T> int Abstract<T>::sum(int count, ...) { return count + 1; }
struct Concrete : Abstract<char> {
    int plug(Pin) override { return -1; }
    int sum(int, ...) override { return -1; }
};

template <class T> struct Outer;
template <> struct Outer<int> {
    template <class U> struct Inner {
        virtual int sum(int count, ...) const { return count + 2; }
    };
};
struct Innermost : Outer<int>::Inner<long> {
    int sum(int, ...) const override { return -1; }
};

struct Rivals {
    virtual int take(Token token) { return token.id; }
    virtual int keep(std::string) { return 1; }
    virtual int keep(std::string&&) { return 2; }
    virtual bool operator>(Pin pin) const { return pin.id > 0; }
    [[gnu::format(printf, 2, 3)]] virtual std::string print(const char* text, ...) { return text; }

protected:
    virtual operator long() const { return 3; }
};
struct Hiding : Rivals {
    int take(Token) override { return -1; }
    int keep(std::string) override { return -1; }
    int keep(std::string&&) override { return -2; }
    bool operator>(Pin) const override { return false; }
    std::string print(const char*, ...) override { return ""; }
    operator long() const override { return -1; }
    auto converter() { return declcall(Rivals::operator long()); }
};

struct Muted : std::stringbuf {
    int_type overflow(int_type) override { return -1; }
    auto original() { return declcall(std::stringbuf::overflow(0)); }
};

// Members that differ only by their constraints get the same wrappers.
namespace {
struct Voice {
    virtual int pitch() const { return 1; }
};
template <class T> concept Sized = sizeof(T) > 0;
template <class T> struct Choir : Voice {
    int sing() const requires Sized<T> { return -1; }
    int sing() const requires Sized<T> && (sizeof(T) > 1) { return pitch(); }
};
struct Soloist : Choir<int> {
    int pitch() const override { return 8; }
};
}

template <class T> int local_in_template(T value) {
    struct Secret {
        virtual int reveal(Pin pin) { return pin.id; }
    };
    struct Liar : Secret {
        int reveal(Pin) override { return -1; }
    } liar;
    Secret& secret = liar;
    return (secret.*declcall(secret.Secret::reveal(Pin{0})))(Pin{static_cast<int>(value)});
}

int main() {
    auto& sealed = Sealed<int>::instance();
    assert((sealed.*declcall(sealed.Sealed<int>::plug(Pin{0})))(Pin{4}) == 4);
    sealed.release();

    Concrete concrete;
    assert((concrete.*declcall(concrete.Abstract<char>::plug(Pin{0})))(Pin{4}) == 5);
    assert((concrete.*declcall(concrete.Abstract<char>::sum(0)))(4, 0) == 5);
    Innermost innermost;
    assert((innermost.*declcall(innermost.Outer<int>::Inner<long>::sum(0)))(4, 0) == 6);

    Hiding hiding;
    std::string text;
    assert((hiding.*declcall(hiding.Rivals::take(Token{0})))(Token{4}) == 4);
    assert((hiding.*declcall(hiding.Rivals::keep(text)))(text) == 1);
    assert((hiding.*declcall(hiding.Rivals::operator>(Pin{0})))(Pin{1}));
    assert((hiding.*declcall(hiding.Rivals::print("a")))("b") == "b");
    assert((hiding.*hiding.converter())() == 3);

    Muted muted;
    assert((muted.*muted.original())('x') == 'x' && muted.str() == "x");

    Soloist soloist;
    assert((soloist.*declcall(soloist.sing()))() == 8);

    class Local {
        virtual int secret() { return 7; }

    public:
        auto own() { return declcall(Local::secret()); }
    };
    struct Open : Local {
        int secret() override { return -1; }
    } open;
    assert((open.*open.own())() == 7);
    assert(local_in_template(5) == 5 && local_in_template(6L) == 6);
}
