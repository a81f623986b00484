"""Standard library calls, against an oracle that is not libclang.

In g++'s -O0 assembly, the lowered pointer must hold the symbol that the plain call jumps to.
"""

import re
from collections import defaultdict
from pathlib import Path

import pytest
from conftest import find_compiler

from declcall_lower import lower
from declcall_lower.clang import module_builder
from declcall_lower.clang.standard_library import HEADERS
from declcall_lower.driver.passes import Passes

ORACLE = Path(__file__).parent / "oracle"
LINES = (ORACLE / "calls.txt").read_text().splitlines()
CALLS = [line for line in LINES if line and not line.startswith("#")]
FLAGS = ["-std=c++23", "-O0", "-fno-builtin", "-fno-pie", "-fno-stack-protector", f"-I{ORACLE}"]


def unit(declaration):
    lines = [declaration.format(n=n, call=call) for n, call in enumerate(CALLS)]
    return "\n".join(['#include "objects.hpp"', 'extern "C" {', *lines, "}", ""])


def assemble(workspace, gcc, path):
    return workspace.succeed(gcc, *FLAGS, "-S", "-o", "-", path)


def called_symbols(assembly):
    """The last function that each `plain_N` calls; any before it prepare the arguments."""
    bodies = re.findall(r"^plain_(\d+):$(.*?)^\s\.size", assembly, re.MULTILINE | re.DOTALL)
    return {CALLS[int(n)]: re.findall(r"\t(?:call|bl)\t([\w.]+)", body)[-1] for n, body in bodies}


def held_symbols(assembly):
    words = re.findall(r"^pointer_(\d+):\n\s\.(?:quad|xword)\s(\S+)", assembly, re.MULTILINE)
    return {CALLS[int(n)]: symbol for n, symbol in words}


def test_each_pointer_holds_the_symbol_that_the_call_reaches(workspace, gcc):
    plain = workspace.write("plain.cpp", unit("decltype(auto) plain_{n}() {{ return {call}; }}"))
    called = called_symbols(assemble(workspace, gcc, plain))
    assert len(called) == len(CALLS) >= 100

    source = unit("constinit auto pointer_{n} = declcall({call});")
    held = held_symbols(assemble(workspace, gcc, workspace.lower(source, gcc, flags=FLAGS)))
    assert held == called


@pytest.mark.parametrize("family", ["gcc", "new-gcc"])
def test_the_module_gives_what_the_text_gives(workspace, monkeypatch, family):
    options = {"compiler": find_compiler(family), "flags": FLAGS}
    workspace.write(
        "first.cpp", '#include "objects.hpp"\nint own();\nauto own_pointer = declcall(own());\n'
    )
    workspace.write("sites.cpp", unit("constinit auto pointer_{n} = declcall({call});"))
    expected = lower("sites.cpp", cache=False, **options)
    lower("first.cpp", cache="cache", **options)
    built, attempts, build, settle = [], [], module_builder._build, Passes.settle
    monkeypatch.setattr(module_builder, "_build", lambda *a: built.append(build(*a)) or built[-1])
    monkeypatch.setattr(Passes, "settle", lambda *a: attempts.append(a) or settle(*a))
    assert lower("sites.cpp", cache="cache", **options) == expected
    assert ([bool(each) for each in built], len(attempts)) == ([True], 1)


@pytest.mark.parametrize("family", ["gcc", "new-gcc"])
@pytest.mark.parametrize("standard", ["c++17", "c++23"])
def test_each_part_of_the_module_reads_the_same_alone(workspace, family, standard):
    def code_by_header(names):
        lines = (f"#if __has_include(<{name}>)\n#include <{name}>\n#endif\n" for name in names)
        path = workspace.write("headers.cpp", "".join(lines))
        text = workspace.succeed(find_compiler(family), f"-std={standard}", "-E", path)
        parts, code = re.split(r'(?m)^# \d+ "(.*)".*', text), defaultdict(str)
        for file, lines in zip(parts[1::2], parts[2::2], strict=True):
            code["/".join(file.split("/")[-2:])] += "".join(lines.split())
        return code

    together = code_by_header(sorted(HEADERS))
    used = [name for name in module_builder.LIBSTDCXX_PARTS if name in together]
    assert len(used) > 30
    assert [name for name in used if code_by_header([name])[name] != together[name]] == []
