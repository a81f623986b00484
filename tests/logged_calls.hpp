// Types and functions that log what a call does, for the programs of logged_calls.py.
//
// A line of the log reads "EVENT TAG DETAIL". The tag names an operand or a callee. An operand holds
// its tag plus a half, so that a conversion to int shows, and yet leaves the tag.
#pragma once
#include <cstdio>
#include <source_location>

namespace logged {

using Location = std::source_location;
inline Location caller;
inline unsigned caller_line;

inline void note(const char* event, int tag, const char* detail = "-") {
    std::printf("%s %d %s\n", event, tag, detail);
}

inline int evaluate(int tag) {
    note("evaluate", tag);
    return tag;
}

struct Logged {
    const char* type;
    double number = 0;
    mutable bool is_parameter = false;
    volatile bool is_alive = true;

    explicit Logged(const char* type) : type(type) {}
    Logged(const char* type, int tag, const char* event) : type(type), number(tag + 0.5) {
        note(event, tag, type);
    }
    Logged(const Logged& other) : Logged(other.type, other.tag(), "copy") {}
    Logged(Logged&& other) : Logged(other.type, other.tag(), "move") {}
    // The implementation decides when a parameter is destroyed, so that has an event of its own.
    ~Logged() {
        note(is_parameter ? "drop" : "destroy", tag(), type);
        is_alive = false;
    }
    int tag() const { return static_cast<int>(number); }
};

// The default constructors are silent. They serve the variables behind lvalues and xvalues.
struct Object : Logged {
    Object() : Logged("Object") {}
    Object(int tag, const char* event) : Logged("Object", tag, event) {}
};

struct Source : Logged {
    Source(int tag, const char* event) : Logged("Source", tag, event) {}
    operator double() const {
        note("convert", tag(), "double");
        return number;
    }
};

struct Value : Logged {
    Value() : Logged("Value") {}
    Value(int tag, const char* event) : Logged("Value", tag, event) {}
    Value(const Source& source) : Logged("Value", source.tag(), "convert") {}
};

struct Pinned : Logged {
    Pinned(int tag, const char* event) : Logged("Pinned", tag, event) {}
    Pinned(Pinned&&) = delete;
};

// A lambda converts to this where the callee is no template.
struct Callback : Logged {
    template <class F, class = decltype((*static_cast<const F*>(nullptr))())>
    Callback(const F& lambda) : Logged("Callback", lambda().tag(), "convert") {}
};

// No argument converts to this, so a function that takes it only makes a name overloaded.
struct Never {};

template <class T> T& variable(int tag) {
    static T variables[64];
    variables[tag].number = tag + 0.5;
    return variables[tag];
}
template <class T> T& lvalue(int tag) { return variable<T>(evaluate(tag)); }
template <class T> const T& constant(int tag) { return lvalue<T>(tag); }
template <class T> T* pointer(int tag) { return &lvalue<T>(tag); }
template <class T> T&& xvalue(int tag) { return static_cast<T&&>(lvalue<T>(tag)); }
template <class T> T prvalue(int tag) { return T(evaluate(tag), "construct"); }
inline double fraction(int tag) { return evaluate(tag) + 0.5; }

inline void show(const char* event, const char* how, double number) {
    std::printf("%s %d %s %g\n", event, static_cast<int>(number), how, number);
}
inline void show(const char* event, const char* how, const Logged& value) {
    show(event, value.is_alive ? how : "dead", value.number);
}

inline void receive(double number) { show("receive", "number", number); }
inline void receive(const Logged& value) { show("receive", value.type, value); }
inline void own(const Logged& parameter) {
    parameter.is_parameter = true;
    receive(parameter);
}

inline void here(unsigned line, Location location) {
    caller_line = line;
    caller = location;
}

inline void locate(int tag, Location location) {
    if (location.line() == caller_line &&
        __builtin_strcmp(location.file_name(), caller.file_name()) == 0 &&
        __builtin_strcmp(location.function_name(), caller.function_name()) == 0) {
        note("locate", tag, "caller");
    } else {
        std::printf("locate %d elsewhere %s:%u %s\n", tag, location.file_name(), location.line(),
                    location.function_name());
    }
}

// These consume a result, and log its value category too.
inline void use(Logged& result) { show("use", "lvalue", result); }
inline void use(const Logged& result) { show("use", "constant", result); }
inline void use(Logged&& result) { show("use", "rvalue", result); }
inline void use(const double& result) { show("use", "constant", result); }
inline void use(double&& result) { show("use", "rvalue", result); }
inline void use(bool result) { note("use", 0, result ? "true" : "false"); }

// The argument of the program says where to start, so that it can go on after a crash.
inline int run(void (*const* functions)(), int count, const char* first) {
    std::setvbuf(stdout, nullptr, _IOLBF, 0);
    int index = count;
    if (std::sscanf(first, "%d", &index) != 1) return 2;
    for (; index < count; ++index) {
        note("begin", index);
        functions[index]();
        note("end", index);
    }
    return 0;
}

}  // namespace logged

#define HERE() logged::here(__LINE__, std::source_location::current())
