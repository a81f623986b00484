"""A devirtualized pointer must reach its function in every build, and harm no virtual call.

DECLCALL_DIFFERENTIAL_VIRTUAL=COUNT[:SEED] sets the number of hierarchies, and tries each in all the
builds that a compiler can link. Without it, a few are tried in the builds that optimize most:

    DECLCALL_DIFFERENTIAL_VIRTUAL=400:1 pytest -n 2 tests/test_differential_virtual.py
"""

import functools
import os
import subprocess
import tempfile
import warnings
from pathlib import Path
from random import Random

import pytest
from conftest import STRICT
from hierarchies import expected_output, generate, program, without_sites

LONG_RUN = os.environ.get("DECLCALL_DIFFERENTIAL_VIRTUAL")
COUNT, _, SEED = (LONG_RUN or "12:8").partition(":")
HIERARCHIES_PER_PROGRAM = 12
INCLUDE = f"-I{Path(__file__).parent}"
# Each compiler rejects some of these, and the first of the alternatives that it can link is used.
USUAL_BUILDS = [
    ("-O2 -flto", "-O2 -flto -fuse-ld=lld", "-O2"),
    ("-O3 -fwhole-program", "-O3 -fstrict-vtable-pointers"),
]
FURTHER_BUILDS = [
    ("-O0",),
    ("-O1",),
    ("-O2",),
    ("-Os -fno-rtti -fPIC -fvisibility=hidden -fvisibility-inlines-hidden",),
    ("-O0 -flto", "-O0 -flto -fuse-ld=lld"),
    (
        "-O3 -flto -flto-partition=1to1 -fdevirtualize-at-ltrans -fipa-pta",
        "-O3 -flto -fuse-ld=lld -fvisibility=hidden -fwhole-program-vtables"
        " -fstrict-vtable-pointers",
    ),
    ("-O1 -fsanitize=address,undefined -fno-sanitize-recover=all",),
]
BUILDS = USUAL_BUILDS + FURTHER_BUILDS if LONG_RUN else USUAL_BUILDS


@functools.cache
def can_build(compiler, flags):
    with tempfile.TemporaryDirectory() as folder:
        command = [compiler, *STRICT, *flags.split(), "-xc++", "-", "-o", Path(folder, "program")]
        done = subprocess.run(command, input=b"int main() {}", capture_output=True)
        return done.returncode == 0


def outcome(workspace, compiler, flags, unit):
    """The exit status and the output of the build, or else of the program."""
    is_whole = "-fwhole-program" in flags.split()
    units = map(unit, ["whole.cpp"] if is_whole else ["first.cpp", "second.cpp"])
    options = [*STRICT, "-Wl,--fatal-warnings", INCLUDE, *flags.split()]
    done = workspace.run(compiler, *options, *units, "-o", "program")
    if done.returncode == 0:
        done = workspace.run("./program")
    return done.returncode, done.stdout, done.stderr


def check(workspace, compiler, hierarchies, builds):
    """Returns the names of the hierarchies that the compiler gets wrong with no declcall in them.

    The units are lowered without the flags of a build, which a wrapper might add unseen.
    """
    folder = f"{hierarchies[0].name}_to_{hierarchies[-1].name}"
    for name, text in program(hierarchies).items():
        workspace.write(f"{folder}/{name}", text)
    for name, text in program(list(map(without_sites, hierarchies))).items():
        workspace.write(f"{folder}/plain/{name}", text)

    @functools.cache
    def lowered(name):
        output = f"{folder}/lowered_{name}"
        options = ["-o", output, "--compiler", compiler, "--", INCLUDE]
        workspace.succeed(*workspace.command, f"{folder}/{name}", *options)
        return output

    expected, excused = (0, expected_output(hierarchies), ""), set()
    for flags in builds:
        actual = outcome(workspace, compiler, flags, lowered)
        if actual == expected:
            print(f"right: {len(hierarchies)} hierarchies, {flags}, {actual[1].strip()}")
            continue
        plain = outcome(workspace, compiler, flags, f"{folder}/plain/{{}}".format)
        assert plain != expected, f"{flags} in {workspace.root / folder}: {actual}"
        # The compiler gets some hierarchy wrong by itself, which must not excuse the others.
        if len(hierarchies) == 1:
            message = f"{compiler} {flags} fails {folder} without declcall: {plain}"
            warnings.warn(message, stacklevel=1)
            excused.add(hierarchies[0].name)
        else:
            middle = len(hierarchies) // 2
            excused |= check(workspace, compiler, hierarchies[:middle], [flags])
            excused |= check(workspace, compiler, hierarchies[middle:], [flags])
    return excused


@pytest.mark.parametrize("first", range(0, int(COUNT), HIERARCHIES_PER_PROGRAM))
def test_the_pointer_reaches_its_function_in_every_build(workspace, first, compiler):
    random = Random(f"{SEED or 0}/{first}")
    numbers = range(first, min(first + HIERARCHIES_PER_PROGRAM, int(COUNT)))
    hierarchies = [generate(random, f"h{number}") for number in numbers]
    chosen = (next((f for f in flags if can_build(compiler, f)), None) for flags in BUILDS)
    builds = list(dict.fromkeys(filter(None, chosen)))
    excused = check(workspace, compiler, hierarchies, builds)
    assert len(excused) < HIERARCHIES_PER_PROGRAM // 2, "the generator or a build is at fault"
