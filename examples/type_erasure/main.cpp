// Type erasure across two translation units. erased.hpp is the library, sink.hpp an interface made
// with it, and report.cpp a user of the interface. The types here come after all three.
#include <array>
#include <cassert>
#include <cstdio>
#include <string>

#include "report.hpp"

namespace {

// Plain functions. written() takes its object by value and returns another type than a Sink does.
struct Console {
    unsigned bytes = 0;
};

void append(Console& console, std::string_view text) {
    console.bytes += std::fwrite(text.data(), 1, text.size(), stdout);
}

unsigned written(Console console) { return console.bytes; }

// Function templates. This sink drops what does not fit.
template <std::size_t Capacity>
struct Buffer {
    std::array<char, Capacity> bytes{};
    std::size_t used = 0;
};

template <std::size_t Capacity>
void append(Buffer<Capacity>& buffer, std::string_view text) {
    buffer.used += text.copy(buffer.bytes.data() + buffer.used, Capacity - buffer.used);
}

template <std::size_t Capacity>
std::size_t written(const Buffer<Capacity>& buffer) {
    return buffer.used;
}

// Its own append(), and the written() of its base class.
struct QuotingConsole : Console {};

void append(QuotingConsole& console, std::string_view text) {
    append(static_cast<Console&>(console), "> " + std::string(text));
}

}  // namespace

// A target is the function itself, with its own type and address, which a wrapping lambda is not.
static_assert(Written::target<QuotingConsole> == Written::target<Console>);
static_assert(std::is_same_v<decltype(Written::target<Console>), unsigned (*const)(Console)>);

int main() {
    Console console;
    QuotingConsole quoting;
    Buffer<6> buffer;
    report::Counter counter;

    std::size_t total = 0;
    for (Sink sink : {Sink(console), Sink(quoting), Sink(buffer), Sink(counter)}) {
        total += report::write(sink);
    }
    std::printf("%zu bytes went to four sinks\n", total);

    assert(total == 20 + 24 + 6 + 20);
    assert(std::string_view(buffer.bytes.data(), buffer.used) == "apples");
    assert(report::measure() == written(counter));
    // The units are lowered separately, and still agree on the address of a hidden friend.
    assert(report::counter_append() == Append::target<report::Counter>);
}
