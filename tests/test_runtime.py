"""An output holds only the parts of the runtime that it needs, and lives with other outputs."""

import re
from pathlib import Path

import pytest

from declcall_lower.base.resources import resource_dir
from declcall_lower.rewrite.runtime import runtime_for, whole_runtime

HEADERS = Path(resource_dir("runtime_headers")).glob("*/*.hpp")
NAMES = sorted(
    name
    for header in HEADERS
    if header.parent.name not in ("clang", "unified_call")  # Only libclang reads those.
    for name in re.findall(r"^//: (\w+)", header.read_text(), re.MULTILINE)
)
TEMPLATE = "template <class T> auto {0}(T t) {{ return declcall(pick(t)); }}\n"
# The runtime of a header as release 0.1 wrote it, with one guard for each group of declarations.
EARLIER_HEADER = """
#ifndef DECLCALL_LOWERED_CORE
#define DECLCALL_LOWERED_CORE
namespace declcall_lowered {
using id = unsigned long long;
template <class T> using identity = T;
template <class T> struct type_argument { using type = T; };
template <class Pointer> constexpr Pointer result(Pointer pointer) noexcept { return pointer; }
template <class Pointer> Pointer type_only() noexcept;
}
#endif
using Earlier = decltype(::declcall_lowered::type_only<::declcall_lowered::identity<int (*)()>>());
"""


def test_text_that_names_no_part_needs_none():
    assert runtime_for(["::geo::result(x.take(), p->bind)", '"answer"'], "output") == ""


def test_a_part_brings_what_it_uses_and_no_more():
    text = runtime_for(["::declcall_lowered::answer<1>"], "output")
    assert text.index("using id") < text.index("struct answer")
    assert "result" not in text


def test_each_part_compiles_alone_and_twice(workspace, compiler):
    files = [
        workspace.write(f"{name}.cpp", 2 * runtime_for([name], "output") + "int anchor;\n")
        for name in NAMES
    ]
    workspace.succeed(compiler, "-std=c++23", "-Wall", "-Werror", "-fsyntax-only", *files)


def test_two_outputs_make_one_unit(workspace, compiler):
    workspace.write("pick.hpp", "#pragma once\ninline int pick(int n) { return n; }\n")
    for name in ("first", "second"):
        source = f'#include "pick.hpp"\n{TEMPLATE.format(name)}auto {name}_one = {name}(1);\n'
        workspace.lower(source, compiler, name=f"{name}.cpp").rename(f"{name}.inc")
    unit = '#include "first.inc"\n#include "second.inc"\nint main() { return first_one(0); }\n'
    assert workspace.compile_and_run(workspace.write("unit.cpp", unit), compiler) == ""


@pytest.mark.parametrize("name", ["main.cpp", "main.hpp"])
def test_a_header_of_an_earlier_release_can_follow(workspace, compiler, name):
    workspace.write("earlier.hpp", EARLIER_HEADER)
    source = f"int pick(int n) {{ return n; }}\n{TEMPLATE.format('picker')}"
    source += "int main() { return picker(1)(0); }\n"
    follower = f'#include "{workspace.root}/earlier.hpp"\n'
    output = workspace.lower(source + (follower if name == "main.cpp" else ""), compiler, name=name)
    unit = workspace.write("unit.cpp", f'#include "{output}"\n{follower}')
    assert workspace.compile_and_run(unit, compiler) == ""


def test_a_unit_with_sites_includes_a_lowered_header(workspace, compiler):
    member = "struct {0} {{ virtual int {1}(int n) {{ return n; }} }};\n"
    use = "inline int {2}({0} x, int n) {{ return (x.*declcall(x.{0}::{1}(n)))(n); }}\n"
    header = (member + use).format("Lamp", "glow", "theirs")
    workspace.lower(header, compiler, name="lamp.hpp").rename("lowered.hpp")
    source = '#include "lowered.hpp"\n' + (member + use).format("Bell", "ring", "ours")
    source += "int main() { return theirs({}, 0) + ours({}, 0); }\n"
    assert workspace.lower_and_run(source, compiler) == ""


def test_all_parts_compile_together(workspace, clang):
    """A view has them all, so no two may share a name."""
    workspace.write("all.cpp", whole_runtime(None))
    workspace.succeed(clang, "-std=c++23", "-fsyntax-only", "all.cpp")
