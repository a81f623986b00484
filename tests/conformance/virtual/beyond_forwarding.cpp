// Virtual functions that no wrapper can forward to: immovable parameters and an ellipsis.
#include <cassert>
#include <cstdarg>
#include <string>

struct Pin {
    int id;
    explicit Pin(int number) : id(number) {}
    Pin(Pin&&) = delete;
};

template <class T> struct Port {
    virtual ~Port() = default;
    virtual T plug(Pin pin) const& { return pin.id; }
};

class Device : public Port<long> {
    virtual int secret(Pin pin) { return pin.id + 1; }

protected:
    virtual std::string label(std::string text) && { return text + "!"; }

public:
    virtual int sum(int count, ...) {
        std::va_list values;
        va_start(values, count);
        int total = 0;
        while (count-- > 0) total += va_arg(values, int);
        va_end(values);
        return total;
    }
    virtual int outlined(Pin pin);
    virtual operator int() const { return 1; }
    virtual int operator()(int n) noexcept { return n; }
    auto own_secret() { return declcall(Device::secret(Pin{0})); }
};
int Device::outlined(Pin pin) { return pin.id + 2; }

struct Broken : Device {
    long plug(Pin) const& override { return -1; }
    int secret(Pin) override { return -1; }
    std::string label(std::string) && override { return ""; }
    int sum(int, ...) override { return -1; }
    int outlined(Pin) override { return -1; }
    operator int() const override { return -1; }
    int operator()(int) noexcept override { return -1; }
    static auto base_label() { return declcall(Broken{}.Device::label("")); }
};

int main() {
    Broken broken;
    assert((broken.*declcall(broken.Port<long>::plug(Pin{0})))(Pin{5}) == 5);
    assert((broken.*broken.own_secret())(Pin{5}) == 6);
    assert((broken.*declcall(broken.Device::outlined(Pin{0})))(Pin{5}) == 7);
    assert((broken.*declcall(broken.Device::sum(0)))(2, 3, 4) == 7);
    assert((Broken{}.*Broken::base_label())("hi") == "hi!");
    assert((broken.*declcall(broken.Device::operator int()))() == 1);
    assert((broken.*declcall(broken.Device::operator()(1)))(9) == 9);
}
