"""A call through the declcall pointer must reach what the compiler's direct call reaches.

DECLCALL_DIFFERENTIAL=COUNT[:SEED] sets the number of well-formed calls. Each is checked in plain
code and in a template, with each compiler:

    DECLCALL_DIFFERENTIAL=10000:1 pytest -n 2 tests/test_differential.py
"""

import functools
import os
import subprocess
import tempfile
from dataclasses import replace
from pathlib import Path
from random import Random

import pytest
from overload_sets import comparing_program, generate, label, survey_program

COUNT, _, SEED = os.environ.get("DECLCALL_DIFFERENTIAL", "300").partition(":")
CALLS_PER_PROGRAM = 100
SETS_PER_SURVEY = 30
# The generated code hides virtual functions, and passes {1} for an int, on purpose.
FLAGS = [f"-I{Path(__file__).parent}", "-Wno-overloaded-virtual", "-Wno-braced-scalar-init"]


def well_formed_labels(sets, compiler):
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "survey")
        command = [compiler, "-std=c++23", *FLAGS, "-xc++", "-", "-o", program]
        subprocess.run(command, input=survey_program(sets), text=True, check=True)
        return set(subprocess.check_output([program], text=True).splitlines())


@functools.cache
def well_formed_sets(first, compilers):
    """The sets of the program that starts at call `first`, with the calls all compilers accept."""
    random = Random(f"{SEED or 0}/{first}")
    missing = min(CALLS_PER_PROGRAM, int(COUNT) - first)
    kept = []
    while missing:
        sets = [generate(random, f"set{len(kept) + i}") for i in range(SETS_PER_SURVEY)]
        accepted = set.intersection(*(well_formed_labels(sets, each) for each in compilers))
        assert accepted
        for each in sets:
            calls = tuple(call for call in each.calls if label(each, call) in accepted)[:missing]
            kept.append(replace(each, calls=calls))
            missing -= len(calls)
    return [each for each in kept if each.calls]


@pytest.mark.parametrize("first", range(0, int(COUNT), CALLS_PER_PROGRAM))
def test_the_pointer_reaches_what_the_call_reaches(workspace, first, any_compiler, gcc, clang):
    sets = well_formed_sets(first, tuple(dict.fromkeys((gcc, clang, any_compiler))))
    printed = workspace.lower_and_run(comparing_program(sets), any_compiler, flags=FLAGS)
    assert printed.splitlines() == [
        f"{label(each, call)}, {context}: same"
        for each in sets
        for call in each.calls
        for context in ("plain", "template")
    ], f"the program is {workspace.root / 'main.cpp'}"
