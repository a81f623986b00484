"""Lowering adds no warning, and loses none of the user's own."""

import re

GCC = """-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wuseless-cast -Wunused-macros
-Wold-style-cast -Weffc++"""
CLANG = "-Weverything -Wno-c++98-compat -Wno-c++98-compat-pedantic"

EVERY_STRATEGY = """
namespace {
void only(int) {}
int pick(int x) { return x; }
int pick(double) { return 0; }
struct Base {
    virtual ~Base() = default;
    virtual int glow(int) { return 1; }
    virtual int print(const char*, ...) { return 2; }
    int alone() const { return 3; }
    friend int lit(const Base&) { return 4; }
    template <class T> friend int dim(const Base&, T) { return 5; }
};
template <class T> int through(T value) { return declcall(pick(value))(value); }
template <class T> int run(T callable) { return (callable.*declcall(callable(1)))(1); }
}
int main() {
    Base base;
    declcall(only(1))(1);
    return declcall(pick(1))(1) + through(0) + through(0.5) + (base.*declcall(base.alone()))()
        + (base.*declcall(base.Base::glow(1)))(1) + (base.*declcall(base.Base::print("")))("")
        + declcall(lit(base))(base) + declcall(dim(base, 1))(base, 1)
        + run([](int) { return 1; }) + run([](int) mutable { return 2; });
}
"""

PLACEHOLDER_ARGUMENTS = """
extern "C" {
void copy(char* __restrict, const char* __restrict);
[[gnu::format(printf, 1, 2)]] int print(const char*, ...);
[[gnu::nonnull]] int length(const char*);
[[gnu::sentinel]] void join(const char*, ...);
void count(long);
void point(int*);
}
namespace {
struct Lamp final { int glow() const { return 1; } };
template <class T> void in_template(T* text) {
    declcall(copy(text, text))(text, "");
    const int unused_elsewhere = 0;
    declcall(print(text, unused_elsewhere))("%s", text);
}
}
int main() {
    char text[2] = "";
    const int unused_elsewhere = 0;
    declcall(copy(text, text))(text, "");
    declcall(print("%d"))("-");
    declcall(print("", unused_elsewhere))("-");
    declcall(length(nullptr))("");
    declcall(join("", ""))("", nullptr);
    declcall(count(__null))(0);
    declcall(point(0))(nullptr);
    in_template(&*text);
    return (Lamp{}.*declcall(static_cast<Lamp*>(nullptr)->glow()))();
}
"""

DEPRECATED = """
[[deprecated]] inline int old(int) { return 1; }
inline int old(double) { return 2; }
[[deprecated]] inline int lone(int) { return 1; }
struct Lamp {
    [[deprecated]] int glow() const { return 1; }
    [[deprecated]] friend int lit(const Lamp&) { return 2; }
};
struct Sealed final { [[deprecated]] int glow(int) const { return 1; } };
template <class T> auto in_template(T value) { return declcall(old(value)); }  // warns
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
template <class T> auto excused(T value) { return declcall(old(value)); }
#pragma GCC diagnostic pop
int main(int count, char**) {
    auto free = declcall(lone(count));  // warns
    auto member = declcall(Lamp{}.glow());  // warns
    auto hidden = declcall(lit(Lamp{}));  // warns
    auto unconfirmed = declcall(Sealed{}.glow(count));  // warns
    return free(1) + (Lamp{}.*member)() + hidden({}) + (Sealed{}.*unconfirmed)(1)
        + in_template(1)(1) + in_template(0.5)(1) + excused(1)(1);
}
"""

OWN_WARNINGS = """
inline int pick(int x) { return x; }
template <class T> int through(T value) { return declcall(pick(value))(value); }
int before(int unused) { return 0; }  // warns
int around(int unused) { return through(1) + declcall(pick(1))(1); }  // warns
int after(int unused) { return 0; }  // warns
"""


def is_clang(compiler):
    return "clang" in compiler.rpartition("/")[2]


def warnings(workspace, source, compiler, flags, enable=()):
    """The file, line and option of each warning."""
    output = workspace.lower(source, compiler, flags=flags[:1], enable=enable)
    done = workspace.run(compiler, *flags, "-fsyntax-only", output)
    assert done.returncode == 0, done.stderr
    found = re.findall(r"^(.*?):(\d+):(?:\d+:)? warning: .*?(\[.*\])?$", done.stderr, re.MULTILINE)
    return [(file, int(line), option) for file, line, option in found]


def strict(compiler, standard):
    return [f"-std={standard}", *(CLANG if is_clang(compiler) else GCC).split()]


def marked_lines(source):
    return [number for number, line in enumerate(source.split("\n"), 1) if "// warns" in line]


def test_no_strategy_adds_a_warning(workspace, any_compiler):
    assert warnings(workspace, EVERY_STRATEGY, any_compiler, strict(any_compiler, "c++17")) == []


def test_a_file_without_sites_gets_no_warning(workspace, compiler):
    assert warnings(workspace, "int main() {}\n", compiler, strict(compiler, "c++23")) == []


def test_the_arguments_of_a_site_only_stand_for_their_types(workspace, any_compiler):
    flags = [*strict(any_compiler, "c++23"), *["-Wno-unsafe-buffer-usage"] * is_clang(any_compiler)]
    assert warnings(workspace, PLACEHOLDER_ARGUMENTS, any_compiler, flags) == []


def test_a_deprecated_callee_warns_once_at_its_site(workspace, any_compiler):
    found = warnings(workspace, DEPRECATED, any_compiler, ["-std=c++23", "-Wall"])
    expected = [("main.cpp", n, "[-Wdeprecated-declarations]") for n in marked_lines(DEPRECATED)]
    assert sorted(found) == expected


def test_the_users_own_warnings_stay(workspace, compiler):
    found = warnings(workspace, OWN_WARNINGS, compiler, ["-std=c++23", "-Wall", "-Wextra"])
    assert found == [("main.cpp", n, "[-Wunused-parameter]") for n in marked_lines(OWN_WARNINGS)]


HIDDEN_FRIEND = "struct Lamp { template <class T> friend int dim(Lamp, T) { return 1; } };\n"
USE = "int (*use())(Lamp, int) { return declcall(dim(Lamp{}, 1)); }\n"


def assembly_of_thunk(workspace, compiler, start, end):
    output = workspace.lower(f"{HIDDEN_FRIEND}{start}\n{USE}{end}\n", compiler)
    text = workspace.succeed(compiler, "-std=c++23", "-Wall", "-Werror", "-S", "-o-", output)
    return [line for line in text.split("\n") if "declcall_thunks" in line], text


def test_a_visibility_pragma_does_not_reach_a_thunk(workspace, compiler):
    pragmas = ("#pragma GCC visibility push(hidden)", "#pragma GCC visibility pop")
    lines, text = assembly_of_thunk(workspace, compiler, *pragmas)
    assert lines
    assert not any(".hidden" in line for line in lines)
    assert re.search(r"\.hidden\s+_Z3usev", text)


def test_an_attribute_pragma_does_not_reach_a_thunk(workspace, clang):
    start = '#pragma clang attribute push(__attribute__((section("own"))), apply_to = function)'
    lines, text = assembly_of_thunk(workspace, clang, start, "#pragma clang attribute pop")
    assert any(".section\t.text." in line for line in lines)
    assert re.search(r"\.section\s+own,[^\n]*\n\s*\.globl\s+_Z3usev", text)


EXTENSIONS = ("unified-call", "replacement-functions", "overload-sets")
EVERY_EXTENSION = """
namespace {
struct Part { int size = 1; };
int measure(const Part& part, int scale = 1) { return part.size * scale; }
int measure_once(const Part& part) { return part.size; }
int weigh(const Part&) = &measure_once;
struct Gauge {
    int level = 0;
    int read(const Part& part, int extra) const { return level + part.size + extra; }
    Gauge& step() { ++level; return *this; }
    int look(const Part&, int = 1) const = &Gauge::read;
    auto operator++() = &Gauge::step;
};
template <bool Has> struct Codec {
    Codec() = default;
    Codec(const Codec&) = delete;
    Codec& operator=(const Codec&) = delete;
    virtual ~Codec() = default;
    int plain(int letter) { return letter; }
    virtual int encode(int) = Has ? &Codec::plain : nullptr;
};
int pick(int x) { return x; }
int pick(double) { return 0; }
template <class F> int apply(F function) { return function(1) + function(0.5); }
template <class T> int either(const T& object) { return .object.measure(); }
struct Own { int measure() const { return 2; } };
}
int main() {
    Part part;
    Gauge gauge;
    Codec<true> codec;
    ++gauge;
    return weigh(part) + gauge.look(part) + gauge.look(part, 2) + codec.encode(1) + apply(pick)
        + .part.measure() + either(part) + either(Own{});
}
"""


def test_no_extension_adds_a_warning(workspace, any_compiler):
    # The program itself has padding, and a function that returns `*this`.
    own = ["-Wno-padded", "-Wno-unknown-warning-option", "-Wno-lifetime-safety-suggestions"]
    flags = [*strict(any_compiler, "c++20"), *own * is_clang(any_compiler)]
    assert warnings(workspace, EVERY_EXTENSION, any_compiler, flags, EXTENSIONS) == []


def test_a_deprecated_function_warns_when_a_set_calls_it(workspace, compiler):
    source = """
    [[deprecated]] inline int old(int) { return 1; }
    inline int old(double) { return 2; }
    template <class F> int apply(F function) { return function(1); }
    int main() { return apply(old); }
    """
    found = warnings(workspace, source, compiler, ["-std=c++23"], ["overload-sets"])
    assert {option for _, _, option in found} == {"[-Wdeprecated-declarations]"}
