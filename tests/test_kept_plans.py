"""An earlier plan serves only while all that bears on its sites is the same."""

import re
import subprocess
import sys
import time
from pathlib import Path

import pytest

from declcall_lower import lower
from declcall_lower.engine import omissions

HEADER = """\
#pragma once
struct Any {
    template <class T> Any(T value) : size(declcall(measure(value))(value)) {}
    long size;
};
long total(Any);
"""
MAIN = """\
#include "any.hpp"
int pick(long);
struct Item { friend long measure(Item) { return 1; } };
int helper(int n) { return n; }
long run(long n) {
    n += helper(1);
    auto chosen = declcall(pick(1));
    return Any(Item{}).size + chosen(n);
}
"""
ONLY_INCLUDES = '#include "any.hpp"\nint helper(int n) { return n; }\n'


@pytest.fixture
def lowered(workspace, gcc):
    """Gives the output and the report, and whether they came from an earlier plan."""
    workspace.write("any.hpp", HEADER)

    def run(name, *options, flags=()):
        command = [name, "-o", "out.cpp", "--compiler", gcc, "--report", "report.json", "--timings"]
        done = workspace.tool(*command, *options, "--", *flags)
        assert done.returncode == 0, done.stderr
        return (Path("out.cpp").read_text(), Path("report.json").read_text()), done.stderr

    def lowered(text, name="main.cpp", flags=()):
        workspace.write(name, text)
        time.sleep(0.02)  # A file that is as young as the run is never trusted.
        result, account = run(name, "--cache-dir", "cache", flags=flags)
        assert result == run(name, "--no-cache", flags=flags)[0]
        assert "'lowered': served" not in account
        return " a pass\n" not in account

    return lowered


def test_edits_that_no_site_can_tell_need_no_pass(workspace, lowered):
    assert not lowered(MAIN)
    for old, new in [
        ("int pick", "// One more line.\n\nint pick"),
        ("return n;", "return 2 * n;"),
        ("    n += helper(1);\n", "    helper(2);\n    if (n) { helper(3); }\n"),
        ("int helper", "struct Other { int a; };\nOther other;\nint helper"),
        ("int helper", "int first(); int helper"),
        ("chosen(n);\n}\n", "chosen(n);\n}\nint last;"),
    ]:
        assert lowered(MAIN.replace(old, new)), new
    workspace.write("any.hpp", f"// A licence.\n{HEADER}long largest(Any, const Any&);\n")
    assert lowered(MAIN)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("int pick(long);", "int pick(long);\nint pick(int);"),
        ("int pick(long);", "namespace n { int pick(int); }\nusing namespace n;\nint pick(long);"),
        ("int pick(long);", "#define long int\nint pick(long);\n#undef long"),
        ("measure(Item)", "measure(const Item&)"),
        ("int helper", "struct B {};\nlong measure(B);\nAny more(B{});\nint helper"),
        ("    n += helper(1);", "    int pick(int);"),
    ],
)
def test_an_edit_that_bears_on_a_site_is_seen(lowered, old, new):
    lowered(MAIN)
    assert not lowered(MAIN.replace(old, new))


def test_the_flags_and_the_system_headers_count(workspace, lowered):
    workspace.write("sys/stdint-gcc.h", "")  # It makes this a folder of the toolchain's.
    workspace.write("sys/sys.h", "#if __has_include(<more.h>)\nint f(int);\n#endif\nint f(long);\n")
    source, flags = "#include <sys.h>\nauto p = declcall(f(1));\n", ["-isystem", "sys"]
    lowered(source, flags=flags)
    assert lowered(f"{source}int a;\n", flags=flags)
    assert not lowered(f"{source}int b;\n", flags=[*flags, "-funsigned-char"])
    workspace.write("sys/more.h", "")
    assert not lowered(f"{source}int c;\n", flags=flags)
    workspace.write("sys/sys.h", "#ifdef __clang__\nint f(char);\n#else\nint f(short);\n#endif\n")
    assert not lowered(f"{source}int d;\n", flags=flags)
    workspace.write("sys/sys.h", "#ifdef __clang__\nint f(bool);\n#else\nint f(short);\n#endif\n")
    assert not lowered(f"{source}int e;\n", flags=flags)


def test_units_that_instantiate_no_site_share_one_plan(workspace, lowered):
    assert not lowered(ONLY_INCLUDES, "first.cpp")
    other = "#include <cstddef>\nstruct A {};\nA operator+(A, A);\n" + ONLY_INCLUDES
    assert lowered(other, "second.cpp")
    assert not lowered(MAIN, "third.cpp")
    workspace.write("other.hpp", HEADER)
    assert not lowered(ONLY_INCLUDES.replace("any", "other"), "fourth.cpp")


def test_such_a_unit_does_not_load_libclang(workspace, gcc):
    workspace.write("any.hpp", HEADER)
    imports = []
    for name in ("first.cpp", "second.cpp"):
        workspace.write(name, ONLY_INCLUDES)
        time.sleep(0.02)
        command = ["-m", "declcall_lower", name, "-o", "out.cpp", "--compiler", gcc]
        done = workspace.run(sys.executable, "-X", "importtime", *command, "--cache-dir", "cache")
        imports.append({*re.findall(r"(?m)(clang\.cindex|jinja2|engine\.site)$", done.stderr)})
    assert [len(each) for each in imports] == [3, 0]


def test_the_users_text_is_not_taken_for_a_message(lowered):
    source = 'int f(const char (&)[15]);\nauto p = declcall(f(" at main.cpp:2"));\n'
    lowered(source)
    lowered("\n" * 10 + source)


def test_a_tag_follows_the_line_of_its_class(lowered):
    source = """\
template <class T> auto get(T value) { return declcall(value.f()); }
void run() {
    struct A { int f() { return 1; } int g() { return 1; } };
    struct B { long f() { return 1; } };
    get(A{}), get(B{}), get([] { struct C { int f(int = 0) { return 1; } }; return C{}; }());
}
"""
    lowered(source)
    lowered(f"\n{source}")


def test_damage_costs_only_time(lowered):
    lowered(MAIN)
    for path in Path("cache/entries").iterdir():
        path.write_bytes(path.read_bytes()[:-5])
    assert not lowered(f"{MAIN}int a;\n")
    assert lowered(f"{MAIN}int b;\n")


def test_parallel_jobs_agree(workspace, gcc):
    workspace.write("any.hpp", HEADER)
    names = [workspace.write(f"unit{n}.cpp", ONLY_INCLUDES).stem for n in range(6)]
    time.sleep(0.02)
    options = ["--compiler", gcc, "--cache-dir", "cache"]
    commands = ([*workspace.command, f"{n}.cpp", "-o", f"{n}.out", *options] for n in names)
    assert [job.wait(300) for job in list(map(subprocess.Popen, commands))] == [0] * len(names)
    assert len({Path(f"{name}.out").read_text().replace(name, "") for name in names}) == 1


@pytest.mark.parametrize(
    "setting",
    [
        "constexpr bool enabled = {};",
        "enum {{ enabled = {} }};",
        "namespace n0 {{ enum {{ enabled }}; }} namespace n1 {{ enum {{ no, enabled }}; }}\n"
        "using namespace n{};",
    ],
)
def test_a_setting_may_decide_whether_a_header_instantiates_its_site(workspace, lowered, setting):
    workspace.write(
        "go.hpp",
        "template <class T> int call(T v) { return declcall(f(v))(v); }\n"
        "template <class T> int run(T v) { if constexpr (enabled) return call(v); return 0; }\n"
        "struct Go { int go() { return run(1); } };\n",
    )
    for value in (0, 1):
        assert not lowered(f'int f(int);\n{setting.format(value)}\n#include "go.hpp"\n')


def test_a_new_variable_may_hide_a_class_that_only_the_output_names(workspace, gcc, lowered):
    source = "#include <time.h>\ntemplate <class T> int f(T*) { return 0; }\n"
    site = "int main() { time_t t = 0; return declcall(f(localtime(&t)))(0); }\n"
    lowered(source + site)
    assert not lowered(f"{source}int tm;\n{site}")
    assert workspace.compile_and_run("out.cpp", gcc) == ""


def test_a_system_header_may_decide_what_a_static_function_instantiates(workspace, lowered):
    workspace.write(
        "log.hpp",
        "#include <iosfwd>\nint put(int);\n"
        "template <class T> int call(T v) { return declcall(put(v))(v); }\n"
        "template <class T, class O = std::ostream> int print(T v) {\n"
        "    if constexpr (requires(O& o) { o << v; }) return call(v); else return 0;\n}\n"
        "static int go() { return print(1); }\n",
    )
    lowered('#include "log.hpp"\n')
    assert not lowered('#include <ostream>\n#include "log.hpp"\n')


def test_a_site_that_is_not_confirmed_does_not_trust_the_reading_of_names(
    workspace, gcc, monkeypatch
):
    """Here that reading is made to miss the second `n`."""
    monkeypatch.setattr(omissions, "declared_by", lambda *_: set())
    source = """struct H final { int f(int); int f(long); };
        int n;
        void run(H h) { %s declcall(h.f(n)); }
    """
    for statement, function in [("", "f(int)"), ("long n;", "f(long)"), ("n = 1;", "f(int)")]:
        workspace.write("main.cpp", source % statement)
        time.sleep(0.02)
        [site] = lower("main.cpp", compiler=gcc, cache="cache").sites
        assert (site.function, site.confirmed) == (f"int H::{function}", False)


def test_such_a_site_keeps_its_plan_through_edits_that_it_cannot_see(lowered):
    source = "struct H final { int f(); };\nint a() { return 1; }\nauto p = declcall(H().f());\n"
    lowered(source)
    assert lowered(source.replace("return 1", "return 2") + "int b;\n")
    assert not lowered(f"int b;\n{source}")


def test_a_constant_follows_its_line(lowered):
    text = """\
#include <source_location>
int helper() { return 0; }
template <unsigned> struct Line {};
template <unsigned N> void note(Line<N>);
auto chosen = declcall(note(Line<std::source_location::current().line()>()));
"""
    assert not lowered(text)
    assert lowered(text.replace("return 0", "return 1"))
    assert not lowered(text.replace("return 0", "\nreturn 0"))
    assert "note<6" in Path("report.json").read_text()
