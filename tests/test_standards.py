"""What needs a later standard says so. `conformance/standards` has the programs that do not."""

import re
from pathlib import Path

import pytest

from declcall_lower.base.resources import resource_dir
from declcall_lower.rewrite.runtime import runtime_for
from declcall_lower.syntax.parameters import innermost_parameter
from declcall_lower.syntax.tokens import Tokens

PICK = "int pick(int n) { return n; }\n"
SITE = f"{PICK}int main() {{ return declcall(pick(1))(0); }}\n"


@pytest.mark.parametrize(("flag", "name"), [("-std=c++14", "C++14"), ("-ansi", "C++98")])
def test_a_site_needs_cxx17(workspace, gcc, flag, name):
    errors = workspace.refuse(SITE, gcc, flags=[flag])
    assert "main.cpp:2:21: error: declcall needs -std=c++17 or later" in errors
    assert name in errors


def test_a_file_without_sites_needs_no_standard(workspace, compiler):
    source = "#ifdef __cpp_declcall\nint main() {}\n#endif\n"
    assert workspace.lower_and_run(source, compiler, flags=["-std=c++11"]) == ""


def test_an_extension_needs_cxx20(workspace, gcc):
    source = f"{PICK}int main() {{ return .pick(0); }}\n"
    errors = workspace.refuse(source, gcc, flags=["-std=c++17"], enable=["unified-call"])
    assert "error: --enable unified-call needs -std=c++20 or later" in errors


def test_a_lambda_in_an_operand_needs_cxx20(workspace, gcc):
    source = "void take(void (*)());\nauto pointer = declcall(take([] {}));\n"
    errors = workspace.refuse(source, gcc, flags=["-std=c++17"])
    assert "main.cpp:2:16: error: a lambda in the operand of declcall needs -std=c++20" in errors


def test_a_name_of_the_users_brings_in_no_runtime_of_an_extension(workspace, gcc):
    source = "int same(int n) { return n; }\nint main() { return declcall(same(1))(0); }\n"
    assert workspace.lower_and_run(source, gcc, flags=["-std=c++17"]) == ""


def test_the_runtime_of_the_core_is_cxx17(workspace, compiler):
    folders = ("declcall", "emit", "engine", "pointers")
    root = Path(resource_dir("runtime_headers"))
    text = "".join(path.read_text() for each in folders for path in (root / each).glob("*.hpp"))
    names = " ".join(re.findall(r"^//: (.*)", text, re.MULTILINE))
    unit = workspace.write("runtime.cpp", runtime_for([names], "header", folders) + "int anchor;\n")
    workspace.succeed(compiler, "-std=c++17", "-pedantic-errors", "-fsyntax-only", unit)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("template <class T, int N> void f() { if (x) { @; } }", "T"),
        ("template <class... T> struct S { int a; decltype(@) b; };", "T..."),
        (
            "template <class T> struct S { template <a::B<c, d> N = 1> auto f() -> decltype(@); };",
            "N",
        ),
        ("template <class T> struct S { template <class U> void f() {} void g() { @; } };", "T"),
        ("template <template <class A> class X> void f() { @; }", "X"),
        ("template <class T> void f() { g([&](int a, const auto& b) mutable { @; }); }", "b"),
        ("template <class T> void f() { g([](auto a) {}, [](int b) { @; }); }", "T"),
        ("template <class = void> void f() { @; }", "declcall_parameter_0"),
        ("void f() { [](auto&&...) { @; }; }", "declcall_parameter_1..."),
        ("template <class T> void f(); void g() { @; }", None),
    ],
)
def test_the_innermost_template_has_a_parameter_to_depend_on(text, expected):
    found = innermost_parameter(Tokens(text.replace("@", "x")), text.index("@"))
    assert (found and found.name + "..." * found.is_pack) == expected
