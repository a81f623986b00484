#pragma once

#include "sink.hpp"

namespace report {

// A sink that both translation units use. It keeps only the length of the text.
class Counter {
    std::size_t bytes_ = 0;

    friend void append(Counter& counter, std::string_view text) { counter.bytes_ += text.size(); }
    friend std::size_t written(const Counter& counter) { return counter.bytes_; }
};

// Writes the report, and returns how much the sink has taken so far.
std::size_t write(Sink sink);

// The length of the report.
std::size_t measure();

// The function that appends to a Counter, as report.cpp sees it.
auto counter_append() -> void (*)(Counter&, std::string_view);

}  // namespace report
