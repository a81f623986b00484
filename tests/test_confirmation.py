"""The compiler confirms a site, and what neither front end can vouch for is refused."""

import json
import time
from pathlib import Path

import pytest

import declcall_lower

HEADER = """\
#pragma once
#include <memory>
namespace geo {
struct Base { int turn(long) const; static int make(long); int operator[](long); /*base*/ };
struct Point : Base { friend int area(const Point&, long); /*point*/ };
struct Sealed final { int turn(long); };
class Secretive { int turn(char*); public: int turn(long); };
struct Flags { unsigned bits : 3; };
struct Options { int width, height; };
int draw(const Point&, long);
int resize(Options);
int label(const void*);
int operator+(const Point&, long);
int operator-(const Point&);
int visit(int (*)(long));
template <class T> int store(const T&);
template <class R, class T> R convert(const T&);
/*geo*/
}
int pick(long);
int pick(char*);
int any(...);
/*global*/
namespace app { /*app*/ }
"""
LOCALS = "geo::Point p; std::unique_ptr<geo::Point> u; T n{}; (void)p, (void)u, (void)n;"
# An operand, where a better function is added, and its declaration.
MUTATIONS = [
    ("pick(n)", "global", "int pick(int);"),
    ("pick(n++)", "global", "int pick(int);"),
    ("pick(n)", "app", "int pick(double);"),
    ("(pick)(n)", "global", "int pick(int);"),
    ("any(0, n)", "global", "int any(void*, int);"),
    ("draw(p, n)", "geo", "int draw(Point&, long);"),
    ("draw(p, n)", "global", "int draw(geo::Point&, int);"),
    ("geo::draw(p, n)", "geo", "int draw(const Point&, int);"),
    ("area(p, n)", "point", "friend int area(const Point&, int);"),
    ("geo::label(&n)", "geo", "int label(int*);"),
    ("geo::resize({n, 2})", "geo", "int resize(std::initializer_list<int>);"),
    ("geo::store(n)", "geo", "int store(const int&);"),
    ("geo::store(&n)", "geo", "template <class T> int store(T* const&);"),
    ("geo::convert<long>(n)", "geo", "template <class R, class T> R convert(T&);"),
    ("p.turn(n)", "base", "int turn(int);"),
    ("u->turn(n)", "base", "int turn(int) const;"),
    ("p.Base::turn(n)", "base", "int turn(int) const;"),
    ("geo::Point::make(n)", "base", "static int make(int);"),
    ("p[n]", "base", "int operator[](int);"),
    ("p + n", "point", "int operator+(int) const;"),
    ("-((void)n, p)", "geo", "int operator-(Point&);"),
]
SOURCES = {
    "plain": "void use{0}() {{ using T = int; {1} (void)declcall({2}); }}",
    "template": "template <class T> void use{0}() {{ {1} (void)declcall({2}); }} "
    "template void use{0}<int>();",
}


def lower(workspace, compiler, operands, context="plain"):
    workspace.write("include/geo.hpp", HEADER)
    lines = [SOURCES[context].format(i, LOCALS, each) for i, each in enumerate(operands)]
    workspace.write("main.cpp", "\n".join(["#include <geo.hpp>", "namespace app {", *lines, "}"]))
    options = ["-o", "out.cpp", "--compiler", compiler, "--report", "report.json"]
    workspace.succeed(*workspace.command, "main.cpp", *options, "--", "-Iinclude")
    return [site["confirmed"] for site in json.loads(Path("report.json").read_text())["sites"]]


def errors(workspace, compiler, *flags):
    command = [compiler, "-std=c++23", "-Iinclude", "-fsyntax-only", *flags, "out.cpp"]
    return workspace.run(*command).stderr


@pytest.mark.parametrize("context", SOURCES)
def test_a_better_function_fails_the_compile_and_names_the_site(workspace, any_compiler, context):
    operands = [operand for operand, _, _ in MUTATIONS]
    assert all(lower(workspace, any_compiler, operands, context))
    assert errors(workspace, any_compiler, "-Wall", "-Wextra", "-Wshadow") == ""
    # Additions that stand apart do not make an operand ambiguous, so a few compiles cover them all.
    for third in range(3):
        header, chosen = HEADER, list(enumerate(MUTATIONS))[third::3]
        for place, declaration in {each[1:] for _, each in chosen}:
            header = header.replace(f"/*{place}*/", f"{declaration} /*{place}*/")
        workspace.write("include/geo.hpp", header)
        limit = "-ferror-limit=0" if "clang" in any_compiler else "-fmax-errors=0"
        messages = errors(workspace, any_compiler, limit)
        missed = [
            each for i, each in chosen if f"the declcall at main.cpp:{i + 3} " not in messages
        ]
        assert missed == []


def test_the_report_says_which_sites_are_not_confirmed(workspace, compiler):
    operands = {
        "pick(n)": True,
        "geo::resize({.width = n, .height = 1})": True,
        "geo::Sealed().turn(n)": False,
        "geo::Secretive().turn(n)": False,
        "pick(geo::Flags().bits)": False,
        "geo::visit(pick)": False,
        "geo::visit([](long) { return 0; })": False,
    }
    assert lower(workspace, compiler, operands) == list(operands.values())
    assert errors(workspace, compiler, "-Wall", "-Wextra") == ""
    explanation = workspace.tool("main.cpp", "--check", "--explain", "--", "-Iinclude").stdout
    assert explanation.count("confirmed:     yes") == 2
    assert explanation.count("confirmed:     no") == 5


def test_an_overload_that_the_site_cannot_see_raises_no_alarm(workspace, any_compiler):
    source = """
        int pick(long) { return 1; }
        namespace outer { int near(int) { return 2; } namespace far { int near(long) { return 3; } }
        int block() { using far::near; return declcall(near(1))(1); } }
        template <class T> int early(T t) { return declcall(pick(t))(t); }
        template <class T> int fixed(T t) { return declcall(pick(static_cast<int>(t)))(1); }
        int pick(int) { return 4; }
        int main() { return early(1) != 1 || fixed(1.0) != 1 || outer::block() != 3; }
    """
    assert workspace.lower_and_run(source, any_compiler) == ""


def test_an_explicit_template_argument_is_the_compilers_to_evaluate(workspace, compiler):
    workspace.write("include/width.hpp", "constexpr int width = 1;")
    source = """
        #include <width.hpp>
        template <int N> int bytes() { return N; }
        int main() { return declcall(bytes<width>())() != width; }
    """
    output = workspace.lower(source, compiler, flags=["-Iinclude"])
    workspace.write("include/width.hpp", "constexpr int width = 2;")
    assert workspace.compile_and_run(output, compiler, flags=["-Iinclude"]) == ""


GCC_ONLY = "typedef __typeof__(__builtin_huge_vall() * __builtin_has_attribute(int, pure)) Wide;"
SEALED = "struct Sealed final { int put(const void*) { return 1; } int put(Base*) { return 2; } };"


@pytest.mark.parametrize("flag", ["-I", "-isystem"])
def test_a_rejected_class_stops_an_unconfirmed_site_cold_and_warm(workspace, gcc, flag):
    library = f"{GCC_ONLY} struct Base {{}}; struct Sample : Base {{ Wide value; }};"
    workspace.write("vendor/library.hpp", f"{library}\n#include <cstddef>\n")
    source = f"""#include <library.hpp>
        {SEALED}
        int use(Sealed s, Sample* sample) {{ return (s.*declcall(s.put(sample)))(sample); }}
    """
    for edit in ("", "int more;"):
        time.sleep(0.02)  # A file that is as young as the run is kept out of the cache.
        messages = workspace.refuse(source + edit, gcc, flags=[flag, "vendor"])
        assert "main.cpp:3:" in messages
        assert "library.hpp:1:" in messages


def test_rejected_code_that_no_site_rests_on_stops_nothing(workspace, gcc):
    source = f"""{GCC_ONLY} struct Base {{}}; struct Sample : Base {{ Wide value; }};
        {SEALED}
        int body(int put) {{ return __builtin_has_attribute(int, pure) + put; }}
        int main() {{ Sealed s; Base b; return (s.*declcall(s.put(&b)))(&b) - 2 + body(0); }}
    """
    assert workspace.lower_and_run(source, gcc) == ""


AFTER_UNKNOWN_SYNTAX = """
        template <class T> int rank(T) { return 1; }
        int checked(int n) __transaction_atomic { return n; }
        template <class T> requires(sizeof(T) > 1) int rank(T) { return 2; }
        int skipped() { return declcall(rank(1))(1); }
        struct Unrelated {};
        int main() { return declcall(rank(1))(1); }
"""


def test_unknown_syntax_that_no_site_needs_is_never_read(workspace, new_gcc):
    workspace.write("main.cpp", AFTER_UNKNOWN_SYNTAX)
    flags = ["-std=c++26", "-fgnu-tm"]
    sites = declcall_lower.lower("main.cpp", compiler=new_gcc, flags=flags).sites
    assert [site.declared_at.line for site in sites] == [4, 4]


def test_an_overload_that_recovery_skips_is_not_passed_over(workspace, new_gcc):
    source = AFTER_UNKNOWN_SYNTAX.replace("(1); }", "(checked(1)); }")
    messages = workspace.refuse(source, new_gcc, flags=["-std=c++26", "-fgnu-tm"])
    assert "main.cpp:5:32: error: cannot resolve this declcall: libclang skips it" in messages
    assert "libclang rejects a declaration of 'rank'" in messages


@pytest.mark.parametrize("line", ["import shapes;", "export import shapes [[x]];", "import <a.h>;"])
def test_an_import_is_refused(workspace, new_gcc, line):
    source = f"{line}\nint pick(int);\nauto p = declcall(pick(1));\n"
    assert "imports a module" in workspace.refuse(source, new_gcc)


def test_an_import_is_refused_as_clang_spells_it(workspace, new_clang):
    workspace.write("shapes.cppm", "export module shapes;\nexport int pick(int);\n")
    workspace.succeed(new_clang, "-std=c++23", "--precompile", "shapes.cppm", "-o", "shapes.pcm")
    source = "import shapes;\nint pick(long);\nauto p = declcall(pick(1));\n"
    flags = ["-fprebuilt-module-path=."]
    assert "imports a module" in workspace.refuse(source, new_clang, flags=flags)


def test_a_variable_may_be_called_import(workspace, gcc):
    source = "int pick(int n) { return n; }\nint import;\nint main() {\nimport = 0;\n"
    assert workspace.lower_and_run(f"{source}return declcall(pick(1))(import); }}", gcc) == ""


@pytest.mark.parametrize("site", ["declcall(pick(1))(0)", "0"])
def test_embedded_files_are_found_from_the_output(workspace, new_gcc, site):
    workspace.write("data.bin", "x" * 300)
    workspace.write("lowered/stray.bin", "x")
    source = f"""
        #define DATA "data.bin"
        #define HAS(name) __has_embed(name)
        #if !HAS("data.bin") || !__has_embed(DATA) || __has_embed("stray.bin")
        #error answered from the wrong folder
        #endif
        const char data[] = {{
        #embed DATA limit(200)
        }};
        int pick(int n) {{ return n; }}
        int main() {{ return {site} + (sizeof data != 200); }}
    """
    assert workspace.lower_and_run(source, new_gcc, flags=["-std=c++26"]) == ""


def test_a_doubtful_token_spoils_only_what_can_rest_on_it(workspace, gcc):
    source = """
        #include <cassert>
        struct Sealed final { int put(int) { return 1; } int put(unsigned) { return 2; } };
        int line() { return __builtin_LINE(); }
        auto deduced() { return __builtin_LINE(); }
        int main() {
            Sealed s;
            int n = line();
            assert(n > 0 && line() > __builtin_LINE() - 99);
            return (s.*declcall(s.put(ARGUMENT)))(1) - 1;
        }
    """
    assert workspace.lower_and_run(source, gcc, flags=["-DARGUMENT=line()"]) == ""
    assert "__builtin_LINE" in workspace.refuse(source, gcc, flags=["-DARGUMENT=deduced()"])


@pytest.mark.parametrize(
    "value", ["here.column()", "*Location::current().function_name()", "__builtin_COLUMN()"]
)
def test_a_column_or_a_function_name_stops_an_unconfirmed_site(workspace, compiler, value):
    source = """
        #include <source_location>
        using Location = std::source_location;
        template <int> struct Tag {};
        struct Sealed final { template <int N> void put(Tag<N>); void put(...); };
        int log(std::source_location at = Location::current()) { return at.column(); }
        constexpr auto here = std::source_location::current();
        auto chosen = declcall(Sealed().put(ARGUMENT));
    """
    workspace.lower(source, compiler, flags=["-DARGUMENT=log()"])
    flags = [f"-DARGUMENT=Tag<{value}>()"]
    assert "libclang cannot follow" in workspace.refuse(source, compiler, flags=flags)


def test_a_built_in_that_clang_lacks_stops_an_unconfirmed_site(workspace, gcc):
    source = """
        template <class T> concept Lanes = requires(T t) { __builtin_shuffle(t, t); };
        typedef int Ints __attribute__((vector_size(16)));
        struct Sealed final { template <Lanes T> int put(T); int put(...); };
        auto chosen = declcall(Sealed().put(Ints{}));
    """
    assert "a built-in that only GCC has" in workspace.refuse(source, gcc)


def test_an_error_that_only_a_cast_causes_in_libclang_stops_no_other_site(workspace, gcc):
    source = """
        template <class T> auto put(T* pointer) { return pointer->missing; }
        int put(char*) { return 0; }
        struct Sealed final { int put(int) { return 0; } };
        int main() { return declcall(put((char*)nullptr))(nullptr) + !declcall(Sealed().put(1)); }
    """
    assert workspace.lower_and_run(source, gcc, flags=["-Wno-address"]) == ""
