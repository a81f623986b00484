"""declcall-clang-tidy, with a real clang-tidy."""

import json
import os
import re
from pathlib import Path

import pytest
import yaml
from build_tools import LAUNCH, SCRIPTS, find_tool
from cmake_projects import Projects

TIDY = os.path.join(SCRIPTS, "declcall-clang-tidy")
NULLPTR = "--checks=-*,modernize-use-nullptr"
NAMING = (
    "--config={Checks: '-*,readability-identifier-naming', HeaderFilterRegex: '.*', CheckOptions: {"
    "readability-identifier-naming.FunctionCase: lower_case, "
    "readability-identifier-naming.VariableCase: lower_case}}"
)
PICK = "int pick(int);\nint pick(double);\n"
BESIDE = "int f() { auto p = declcall(pick(1)); int* q = 0; return p(q ? 1 : 0); }\n"
DECLINED = "this fix is not offered"


@pytest.fixture(autouse=True)
def clang_tidy(monkeypatch):
    path = find_tool("clang-tidy-22")
    monkeypatch.setenv("DECLCALL_CLANG_TIDY", path)
    return path


@pytest.fixture
def tidy(workspace):
    def run(source, *options, flags=("-std=c++20",)):
        workspace.write("main.cpp", source)
        return workspace.run(TIDY, *options, "main.cpp", "--", *flags)

    return run


def findings(text):
    """The file's name, the line, the column and the checks of each."""
    found = re.findall(r"(?m)([^/\n]+):(\d+):(\d+): (?:warning|error): .* \[(\S+)\]$", text)
    return [(name, int(line), int(column), checks) for name, line, column, checks in found]


def source():
    return Path("main.cpp").read_text()


def database(workspace, names, *program):
    entries = [
        {"directory": str(workspace.root), "file": name, "arguments": [*program, "-c", name]}
        for name in names
    ]
    workspace.write("build/compile_commands.json", json.dumps(entries))


def test_all_checks_find_what_they_find_in_a_hand_written_file(workspace, tidy, clang_tidy):
    text = """\
namespace space { int used(int); struct Base { virtual int run(int); }; }
using space::used;
int pick(int);
int pick(double);
template <class T> int through(T value) { return declcall(pick(value))(value); }
int go(space::Base& base) {
\tint (*first)(int) = declcall(used(1)); int* none = 0;
    int (space::Base::*second)(int) = declcall(base.run(1)); long wide = 42;
    if (none) return /* é */ first(wide);
    return (base.*second)(1) + through(0.5);
}
"""
    plain = text
    for site, pointer in {
        "declcall(pick(value))": "(pick)",
        "declcall(used(1))": "&used",
        "declcall(base.run(1))": "&space::Base::run",
    }.items():
        plain = plain.replace(site, pointer.ljust(len(site)))
    # The first are about each call, of which an operand is one. The last is about `(pick)`.
    checks = "--checks=*,-llvmlibc-callee-namespace,-readability-redundant-parentheses"
    workspace.write("main.cpp", plain)
    expected = findings(workspace.succeed(clang_tidy, checks, "main.cpp", "--", "-std=c++20"))
    done = tidy(text, checks)
    assert len(expected) > 10
    assert (done.returncode, findings(done.stdout)) == (0, expected)
    assert "declcall_" not in done.stdout + done.stderr


def test_a_finding_in_a_header_quotes_the_original(workspace, tidy):
    workspace.write("a folder/pick.hpp", PICK + BESIDE)
    done = tidy('#include "a folder/pick.hpp"\n', NULLPTR, "-header-filter", ".*")
    assert done.stdout.splitlines() == [
        f"{workspace.root}/a folder/pick.hpp:3:48: warning: use nullptr [modernize-use-nullptr]",
        f"    3 | {BESIDE.rstrip()}",
        f"      | {'^':>48}",
        f"      | {'':47}nullptr",
    ]
    assert tidy(source(), NULLPTR, "--header-filter=other").stdout == ""


def test_nolint_and_the_exit_status(tidy):
    strict = ("--checks=-*,modernize-use-nullptr,*-sizeof-*,*-cast*", "--warnings-as-errors=*")
    done = tidy(PICK + BESIDE, *strict)
    assert (done.returncode, done.stderr) == (1, "1 warning treated as error\n")
    assert findings(done.stdout) == [
        ("main.cpp", 3, 48, "modernize-use-nullptr,-warnings-as-errors")
    ]
    done = tidy(f"{PICK}// NOLINTNEXTLINE(modernize-use-nullptr)\n{BESIDE}", *strict)
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")


def test_what_is_around_and_inside_a_site_is_checked(tidy):
    done = tidy(
        "#include <cassert>\n#include <cstdio>\nvoid take(int*);\nbool f(int* p, char* format) {\n"
        "assert(declcall(take(p)) && p != 0);\n"
        "(void)declcall(std::printf(format));\n"
        "return declcall(take(0));\n}\n",
        "--checks=modernize-use-nullptr,readability-implicit-bool-conversion",
    )
    assert [each[1:3] for each in findings(done.stdout) if each[1] > 5] == [(7, 8), (7, 22)]
    assert ("main.cpp", 5, 34, "modernize-use-nullptr") in findings(done.stdout)


def test_a_unit_with_no_site_goes_to_clang_tidy_untouched(workspace, tidy):
    noting = workspace.script("noting", 'echo "$@"; exit 7')
    done = tidy("int* p = 0;\n", "--clang-tidy", noting, "--fix", "--enable=unified-call")
    assert (done.returncode, done.stdout) == (7, "--fix main.cpp -- -std=c++20\n")


def test_clang_tidy_is_found_by_its_version_or_missed(workspace, monkeypatch):
    monkeypatch.delenv("DECLCALL_CLANG_TIDY")
    monkeypatch.setenv("PATH", str(workspace.root / "bin"))
    done = workspace.run(TIDY, "--list-checks")
    assert done.returncode == 2 and "cannot find clang-tidy on PATH" in done.stderr
    for version in (9, 21):
        workspace.script(f"bin/clang-tidy-{version}", f"echo {version}")
    os.symlink(TIDY, "bin/clang-tidy")
    assert workspace.succeed(TIDY, "--list-checks") == "21\n"


def test_errors_fail_and_stop_fixes(workspace, tidy):
    text = f"{PICK}{BESIDE}auto wrong = declcall(1 + 1);\n"
    done = tidy(text, NULLPTR, "--fix")
    refusal = workspace.tool(str(workspace.root / "main.cpp"), "--check").stderr
    assert done.returncode == 1 and refusal and refusal in done.stderr
    text = f"{PICK}{BESIDE}int g() {{ return unknown; }}\n"
    done = tidy(text, NULLPTR, "--fix")
    assert done.returncode == 1 and ("main.cpp", 4, 18, "clang-diagnostic-error") in findings(
        done.stdout
    )
    assert source() == text
    assert tidy(text, NULLPTR, "--fix-errors").returncode == 0
    assert source() == text.replace("q = 0", "q = nullptr")


def test_flags_come_from_every_place_that_clang_tidy_reads(workspace):
    condition = "#if A && B && C && defined __clang_analyzer__ && defined __clang__\n"
    workspace.write("src/main.cpp", f"{PICK}{condition}{BESIDE}#endif\n")
    workspace.write("compile_flags.txt", "-DA\n")
    workspace.write(".clang-tidy", "ExtraArgs: [-DB]\n")
    workspace.write("words", f"'{NULLPTR}' -extra-arg -DC src/main.cpp")
    assert [each[1:3] for each in findings(workspace.succeed(TIDY, "@words"))] == [(4, 48)]


def test_a_rename_reaches_operands_and_the_arguments_of_macros(tidy):
    text = """\
#define WRAP(x) declcall(x)
void Take(int*);
struct S { int Member(int); };
template <class T> auto through(T value) { return declcall(Take(value)); }
void f(S s) {
    int Number = 1;
    auto a = declcall(Take(0));
    auto b = declcall(s.Member(Number));
    auto c = WRAP(Take(&Number));
    auto d = through(&Number);
}
"""
    assert tidy(text, NAMING, "--fix").returncode == 0
    assert source() == re.sub("Take|Member|Number", lambda name: name[0].lower(), text)


@pytest.mark.parametrize(
    ("text", "option"),
    [
        ("int Pick(int);\nint Pick(long);\n#define P declcall(Pick(1))\nauto p = P;\n", NAMING),
        (
            "int Get_a();\n#define P(x) declcall(Get_##x())\nauto p = P(a);\n",
            NAMING,
        ),
        ("int Over(int);\nint Over(double);\nauto set = Over;\nint i = set(1);\n", NAMING),
        (
            PICK + "struct S { int (*p)(int); S() { p = declcall(pick(1)); } };\n",
            "--checks=-*,cppcoreguidelines-prefer-member-initializer",
        ),
        (
            PICK
            + "bool f(int (*p)(int)) { if (p == declcall(pick(1))) return true; return false; }",
            "--checks=-*,readability-simplify-boolean-expr",
        ),
    ],
)
def test_a_fix_that_cannot_be_carried_over_is_declined_whole(tidy, text, option):
    done = tidy(text, option, "--fix", "--enable=overload-sets")
    assert done.returncode == 0 and findings(done.stdout) and DECLINED in done.stdout
    assert source() == text


def test_fixes_are_cleaned_up_and_formatted(tidy):
    text = "struct T { T(); };\nstruct S { T t; S() : t() {} };\n" + PICK + BESIDE
    checks = "--checks=-*,readability-redundant-member-init,modernize-use-nullptr"
    tidy(text, checks, "--fix", "--format-style=llvm")
    assert "S() {}" in source() and "  int *q = nullptr;\n" in source()
    assert "declcall(pick(1))" in source()


def test_a_file_that_changes_meanwhile_is_checked_again(workspace, tidy, clang_tidy):
    workspace.write("later.cpp", f"// New.\n{PICK}{BESIDE}")
    edit = 'case "$*" in *--export-fixes*) [ ! -e later.cpp ] || mv later.cpp main.cpp; esac'
    editing = workspace.script("editing", f'{edit}\nexec {clang_tidy} "$@"')
    os.symlink(find_tool("clang-apply-replacements-22"), "clang-apply-replacements")
    assert tidy(PICK + BESIDE, NULLPTR, "--fix", f"--clang-tidy={editing}").returncode == 0
    assert source() == f"// New.\n{PICK}{BESIDE}".replace("q = 0", "q = nullptr")


def test_exported_fixes_are_for_the_original(tidy):
    text = PICK + BESIDE
    tidy(text, NULLPTR, "--export-fixes=fixes.yaml")
    [entry] = yaml.safe_load(Path("fixes.yaml").read_text())["Diagnostics"]
    [edit] = entry["DiagnosticMessage"]["Replacements"]
    assert edit["Offset"] == entry["DiagnosticMessage"]["FileOffset"] == text.index("0;")
    assert source() == text


def test_the_launcher_in_a_database_tells_the_extensions(workspace, gcc):
    text = """\
struct Box { int Size(int*) const; };
int Twice(const Box&, int*);
int f(Box Thing) { return .Thing.Twice(0) + .Size(Thing, 0); }
"""
    workspace.write("main.cpp", text)
    workspace.write("plain.cpp", "int* p = 0;\n")
    database(workspace, ["main.cpp", "plain.cpp"], LAUNCH, "--enable", "unified-call", gcc)
    checks = f"{NULLPTR},readability-redundant-parentheses"
    printed = workspace.succeed(TIDY, "-p", "build", checks, "--fix", "main.cpp", "plain.cpp")
    assert [each[:3] for each in findings(printed)] == [
        ("main.cpp", 3, 40),
        ("main.cpp", 3, 58),
        ("plain.cpp", 1, 10),
    ]
    workspace.succeed(TIDY, "-p", "build", NAMING, "--fix", "main.cpp")
    assert "int twice(" in source() and ".Thing.twice(nullptr)" in source()
    workspace.succeed(LAUNCH, "--enable=unified-call", gcc, "-fsyntax-only", "main.cpp")


@pytest.mark.parametrize("is_driven", [False, True])
def test_units_that_share_a_header_fix_it_once(workspace, gcc, is_driven):
    header = "#pragma once\nint Pick(int);\ninline auto chosen = declcall(Pick(1));\n"
    texts = {"pick.hpp": header}
    texts |= {f"{n}.cpp": f'#include "pick.hpp"\nauto {n} = declcall(Pick(2));\n' for n in "ab"}
    for name, text in texts.items():
        workspace.write(name, text)
    database(workspace, ["a.cpp", "b.cpp"], gcc, "-std=c++20")
    if is_driven:
        applier = f"-clang-apply-replacements-binary={find_tool('clang-apply-replacements-22')}"
        driver = (find_tool("run-clang-tidy-22"), "-j1", "-clang-tidy-binary", TIDY, applier)
        workspace.succeed(*driver, "-p", "build", NAMING[1:], "-fix")
    else:
        assert len(findings(workspace.succeed(TIDY, "-p=build", NAMING, "pick.hpp"))) == 1
        printed = workspace.succeed(TIDY, "-p=build", NAMING, "--fix", "a.cpp", "b.cpp")
        assert len(findings(printed)) == 1
    for name, text in texts.items():
        assert Path(name).read_text() == text.replace("Pick", "pick")


@pytest.mark.parametrize(
    ("version", "way", "generator"),
    [("system", "launcher", "Unix Makefiles"), ("pypi", "custom", "Ninja")],
)
def test_cmake_runs_it_for_each_lowered_target(workspace, clang_tidy, version, way, generator):
    projects = Projects(workspace, version, way, generator)
    late = "${tidy}" if version == "system" else "$<$<BOOL:1>:${tidy}>"
    body = f"""
        FIND
        set(tidy "{clang_tidy};{NULLPTR}")
        set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
        add_library(lib INTERFACE)
        declcall_lower(TARGETS lib ENABLE unified-call)
        add_library(late OBJECT late.cpp)
        target_link_libraries(late PRIVATE lib)
        set_property(TARGET late PROPERTY CXX_CLANG_TIDY "{late}")
        set(CMAKE_CXX_CLANG_TIDY "${{CMAKE_COMMAND}};-E;env;A=1;${{tidy}}")
        add_library(early OBJECT early.cpp)
        target_precompile_headers(early PRIVATE pick.hpp)
        declcall_lower(TARGETS early)
    """
    workspace.write("p/pick.hpp", f"{PICK}inline auto chosen = declcall(pick(.5));\n")
    workspace.write("p/early.cpp", BESIDE)
    workspace.write("p/late.cpp", "struct S {};\nint g(S, int*);\nint f(S s) { return .s.g(0); }\n")
    projects.write("p", body, "CXX")
    projects.configure("p")
    expected = [("early.cpp", 1, 48), ("late.cpp", 3, 26)]
    assert sorted(each[:3] for each in findings(projects.build("p"))) == expected
    printed = workspace.succeed(TIDY, "-p", "p-build", NULLPTR, "p/early.cpp", "p/late.cpp")
    assert [each[:3] for each in findings(printed)] == expected
