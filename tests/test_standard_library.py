"""Standard library calls, against an oracle that is not libclang.

In g++'s -O0 assembly, the lowered pointer must hold the symbol that the plain call jumps to.
"""

import re
from pathlib import Path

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
