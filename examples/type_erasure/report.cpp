// Writes to sinks whose types it never sees.
#include "report.hpp"

namespace report {

std::size_t write(Sink sink) {
    sink.call<Append>("apples  3\n");
    sink.call<Append>("pears  12\n");
    return sink.call<Written>();
}

std::size_t measure() {
    Counter counter;
    return write(counter);
}

auto counter_append() -> void (*)(Counter&, std::string_view) { return Append::target<Counter>; }

}  // namespace report
