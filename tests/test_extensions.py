"""What the three extensions share: the flag, --explain, headers and the build tools."""

import json
from pathlib import Path

import pytest
from build_tools import LAUNCH, find_tool

from declcall_lower.features import registry
from declcall_lower.features.overload_sets import OverloadSets

EXTENSIONS = [extension.name for extension in registry.EXTENSIONS]
bare_names_in = OverloadSets().is_suspected


def extensions_in(code):
    return {each.name for each in registry.EXTENSIONS if each.is_suspected([code])}


PRELUDE = """\
#include <cmath>
struct Box { int size() const { return 1; } int put(int); int put(double); };
inline int pick(int) { return 0; }
inline int pick(double) { return 1; }
inline int plain(long) { return 0; }
template <class F> int apply(F function) { return function(0); }
"""
USES = {
    "replacement-functions": "auto zero(int) = &plain;\ninline int use() { return zero(1); }\n",
    "overload-sets": "inline int use() { return apply(pick); }\n",
    "unified-call": "inline int use() { return .size(Box{}) - 1; }\n",
}
MAIN = "#include <library.hpp>\nint main() { return use(); }\n"


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("struct S { int f(); auto g() noexcept = &S::f; };", "replacement-functions"),
        ("template <class T> auto operator+(T, Box) = &plain;", "replacement-functions"),
        ("auto p = __builtin_calltarget(pick(1));", "replacement-functions"),
        ("int n = apply(pick);", "overload-sets"),
        ("auto s = std::sqrt;", "overload-sets"),
        ("auto m = &Box::put;", "overload-sets"),
        ("auto c = &Box::Box;", "overload-sets"),
        ("using T = decltype(pick);", "overload-sets"),
        ("auto m = &std::string::append;", "overload-sets"),
        ("void f(Box box) { if (plain(1)) .box.size(); }", "unified-call"),
        ("void f(Box box) { {} .box.size(); }", "unified-call"),
        ("int f(Box box) { return .box.size(); }", "unified-call"),
        ("void f(Box box) { .size(box); }", "unified-call"),
    ],
)
def test_without_the_flag_the_error_names_it(workspace, gcc, line, name):
    workspace.write("prelude.hpp", "#include <string>\n" + PRELUDE)
    messages = workspace.refuse(f'#include "prelude.hpp"\n{line}\n', gcc)
    errors = [each for each in messages.splitlines() if ": error: " in each]
    assert len(errors) == 1
    assert errors[0].startswith("main.cpp:2:") and errors[0].endswith(f"--enable {name}")


@pytest.mark.parametrize(
    "code",
    [
        "int (*p)(int) = pick; auto q = static_cast<int (*)(double)>(&pick);",
        "int once(int); int once(int value) { return value; } auto p = once;",
        "void f(int size) { g(size); } int size(int); int size(char);",
        "struct A { virtual int f() = 0; A() = default; }; void g() { v.at(1) = 2; *f(1) = 3; }",
        "int low = (std::min)(1, 2); Box& at() { return operator*(); }",
        "enum class Kind : int; auto k = Kind::pick;",
        "struct Id { explicit Id(int); inline Id(char); }; Holder<lib::Id> h;",
        "void f() { Pen pen(ink); use(pen); } void g() { Pen pen(ink, 2); use(pen); }",
        "#include <pick>\n",
        'S s{.a = 1, .b{2}}; double d = .5 + x\n  .f(); // see .f(x)\n auto t = "(.g(y))";',
    ],
)
def test_ordinary_code_raises_no_suspicion(code):
    assert not extensions_in(PRELUDE + code)


def test_a_template_right_after_an_include_is_suspected():
    code = "#include <x>\ntemplate <class T> T same(T);\nauto set = same;"
    assert extensions_in(code) == {"overload-sets"}


def test_a_long_chain_that_goes_both_ways_is_refused(workspace, gcc):
    source = f"""
        struct Box {{ Box next(); }};
        int next(int);
        template <class T> void walk(T value) {{ .value{".next()" * 30}; }}
        void use() {{ walk(1), walk(Box{{}}); }}
    """
    assert "too many sites" in workspace.refuse(source, gcc, enable=["unified-call"])


@pytest.mark.parametrize(
    "line",
    [
        "int n = .plain((1 1 +));",
        "int n = .plain({1 + ,, });",
        "auto p = declcall((plain plain +)(1));",
        "auto p = declcall(plain(declcall));",
        "auto f(int) = declcall(plain(1)(;",
        "template <class T> auto f(T, int = missing<T>) = &plain; int n = f(1);",
    ],
)
def test_broken_code_is_refused_in_the_users_terms(workspace, gcc, line):
    messages = workspace.refuse(PRELUDE + line, gcc, enable=EXTENSIONS)
    assert "main.cpp:7:" in messages
    assert "declcall_" not in messages


def test_a_syntax_error_is_not_taken_for_a_chain_that_does_not_settle(workspace, gcc):
    source = """template <class T> auto weigh(T& item) { return .item.mass(2); }
        namespace n {
        struct Tin {
            int mass&int count) const { return count; }
        };
        n::Tin tin;
        assert(weigh(tin));
    """
    assert "main.cpp:4:21: error: expected" in workspace.refuse(source, gcc, enable=EXTENSIONS)


@pytest.mark.parametrize("name", EXTENSIONS)
def test_a_use_in_a_header_names_the_flag(workspace, gcc, name):
    workspace.write("library.hpp", PRELUDE + USES[name])
    messages = workspace.refuse(MAIN, gcc, flags=["-I."])
    assert "library.hpp:7:" in messages and f"--enable {name}" in messages


def test_of_a_large_unit_only_the_main_file_is_searched_for_sets():
    use, filler = PRELUDE + USES["overload-sets"], "int filler;\n" * 6000
    assert bare_names_in(["", use]) and bare_names_in([use, filler])
    assert not bare_names_in(["", use, filler])


def test_a_false_alarm_changes_nothing(workspace, gcc):
    source = PRELUDE + "int typed(int (*)(int));\nint n = typed(pick);\n"
    assert extensions_in(source) == {"overload-sets"}
    assert workspace.lower(source, gcc).read_text().endswith(source)


@pytest.mark.parametrize("name", EXTENSIONS)
def test_a_system_header_through_the_launcher(workspace, gcc, name):
    workspace.write("vendor/library.hpp", PRELUDE + USES[name])
    workspace.write("main.cpp", MAIN)
    flags = ["-std=c++23", "-isystem", "vendor", "-Wall", "-Werror"]
    workspace.succeed(LAUNCH, "--enable", name, gcc, *flags, "main.cpp", "-o", "program")
    workspace.succeed("./program")


def test_cmake_enables_them(workspace, gcc):
    uses = (use.replace("use()", f"use{n}()") for n, use in enumerate(USES.values()))
    workspace.write(
        "main.cpp", PRELUDE + "".join(uses) + "int main() { return use0() + use1() + use2(); }"
    )
    workspace.write(
        "CMakeLists.txt",
        "cmake_minimum_required(VERSION 3.21)\nproject(p CXX)\nadd_executable(app main.cpp)\n"
        "find_package(declcall-lower CONFIG REQUIRED)\n"
        f"declcall_lower(TARGETS app ENABLE {' '.join(EXTENSIONS)})\n",
    )
    package = workspace.tool("--cmakedir").stdout.removesuffix("\n")
    cmake = find_tool("cmake")
    workspace.succeed(
        cmake, "-B", "b", f"-Ddeclcall-lower_DIR={package}", f"-DCMAKE_CXX_COMPILER={gcc}"
    )
    workspace.succeed(cmake, "--build", "b")
    workspace.succeed("b/app")


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        (
            "replacement-functions",
            [
                ("zero(int) = &plain", "plain", "twin and forwarder"),
                ("zero(1)", "int zero(int) = &plain", "target"),
            ],
        ),
        (
            "overload-sets",
            [("pick", None, "generated class"), ("function(0)", None, "direct call")],
        ),
        ("unified-call", [("size(Box{})", "int Box::size() const", "member call")]),
    ],
)
def test_explain_and_report_cover_them(workspace, gcc, name, expected):
    workspace.write("main.cpp", PRELUDE + USES[name])
    options = ["--check", "--explain", "--report=report.json", "--enable", name, "--compiler", gcc]
    explained = workspace.succeed(*workspace.command, "main.cpp", *options)
    sites = json.loads(Path("report.json").read_text())["sites"]
    assert [(s["operand"], s["function"], s["strategy"]) for s in sites] == expected
    assert all(f"{s['feature']}: {s['operand']}\n" in explained for s in sites)
    assert {site["feature"] for site in sites} == {name}


@pytest.mark.parametrize(
    ("name", "line", "candidates"),
    [
        ("unified-call", "int put(Box, long); int n = .put(Box{}, 1u);", [2, 7]),
        ("unified-call", 'int put(Box, long); int n = .put(Box{}, "");', [2, 7]),
        ("overload-sets", "auto set = pick; int n = set(1L);", [3, 4]),
        ("overload-sets", "auto set = pick; int n = set();", [3, 4]),
    ],
)
def test_an_error_lists_the_candidates(workspace, gcc, name, line, candidates):
    messages = workspace.refuse(PRELUDE + line, gcc, enable=[name])
    notes = [each for each in messages.splitlines() if ": note: candidate" in each]
    assert sorted({int(note.split(":")[1]) for note in notes}) == candidates
    assert "declcall_" not in messages


def test_a_plain_unified_call_is_only_reordered(workspace, gcc):
    lowered = workspace.lower(
        PRELUDE + USES["unified-call"], gcc, enable=["unified-call"]
    ).read_text()
    assert "declcall_lowered" not in lowered
    assert "return(Box{}).size()-1;" in lowered.replace(" ", "")
