"""The cache's module for the standard library, tried on a small library that builds at once."""

import os
import re
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from declcall_lower.cache import building

PADDING = "".join(f"struct padding_{n}_{'x' * 80};\n" for n in range(2000))
LIBRARY = {
    "cstddef": "#pragma once\nnamespace std { using size_t = decltype(sizeof 0); }\n",
    "type_traits": "#pragma once\n#include <detail/width.h>\n"
    "namespace std { int pick(long); int pick(WIDTH, int); }\n",
    "vector": f"#pragma once\n#include <type_traits>\nnamespace std {{\n{PADDING}}}\n",
    "cmath": "#pragma once\nnamespace std { int pick(int); }\n"
    'extern "C" double y0(double) noexcept;\nstruct timezone { int minutes; };\n',
    "detail/width.h": "#ifdef WIDE\n#define WIDTH long\n#else\n#define WIDTH short\n#endif\n",
}
SITES = (
    "#include <vector>\nauto one = declcall(std::pick(1)); auto two = declcall(std::pick(1, 1));\n"
)
USUAL = ["int std::pick(long)", "int std::pick(short, int)"]
BUILT, SERVED = "building the standard library", "standard library: served"


@pytest.fixture(autouse=True)
def library(workspace):
    for name, text in LIBRARY.items():
        workspace.write(f"lib/{name}", text)
    time.sleep(0.02)  # The cache does not trust a file that changed as a run began.


def command(workspace, compiler, name, text=SITES, flags=()):
    """No two files have the same code, so that each needs libclang."""
    workspace.write(f"{name}.cpp", f'{text}\nstatic_assert(sizeof "{name}");\n')
    options = ["--check", "--explain", "--timings", "--cache-dir", "cache", "--compiler", compiler]
    return [
        *workspace.command,
        f"{name}.cpp",
        *options,
        "--",
        *flags,
        "-nostdinc++",
        "-isystem",
        "lib",
    ]


def lowered(workspace, *given):
    """The functions, and the account of the run."""
    done = workspace.run(*command(workspace, *given))
    assert done.returncode == 0, done.stderr
    return re.findall(r"function: +(.*)", done.stdout), done.stderr


@pytest.fixture
def module(workspace, gcc):
    lowered(workspace, gcc, "first")
    assert BUILT in lowered(workspace, gcc, "second")[1]
    [path] = Path("cache/entries").glob("declcall-*-*")
    return path


def test_one_file_never_waits_for_it(workspace, gcc):
    for edit in ("", "int edit;"):
        functions, account = lowered(workspace, gcc, "only", SITES + edit)
        assert (functions, BUILT in account) == (USUAL, False)


def test_it_serves_any_order_and_shows_only_what_is_included(workspace, gcc, module):
    functions, account = lowered(workspace, gcc, "a", SITES, ["-DOWN=1", "-Iinclude", "-fPIC"])
    assert (functions, SERVED in account, "whole text" in account) == (USUAL, True, False)
    functions, account = lowered(workspace, gcc, "b", "#include <cmath>\n" + SITES)
    assert (functions[0], SERVED in account, "whole text" in account) == (
        "int std::pick(int)",
        True,
        False,
    )


@pytest.mark.parametrize(
    ("text", "flags", "function"),
    [
        ("#define WIDE\n" + SITES, [], "int std::pick(long, int)"),
        (SITES, ["-DWIDE"], "int std::pick(long, int)"),
        (SITES, ["-Iown"], "int std::pick(char, int)"),
        (SITES + "double y0(double); auto p = declcall(y0(1));", [], "double y0(double)"),
        (
            SITES + "struct timezone { long minutes; }; int f(int); int f(long);\n"
            "auto p = declcall(f(timezone{}.minutes));",
            [],
            "int f(long)",
        ),
        ("struct S; S operator+(S, S);\n" + SITES, [], USUAL[1]),
        ("namespace own {} using namespace own;\n" + SITES, [], USUAL[1]),
        (SITES + "namespace std { template <int> class bitset; }", [], USUAL[1]),
        ("#pragma pack(1)\n" + SITES, [], USUAL[1]),
        ("#pragma pack(push, 1)\n" + SITES + "#pragma pack(pop)\n", [], USUAL[1]),
        ("#pragma pack(1)\n#pragma pack(push)\n#pragma pack(pop)\n" + SITES, [], USUAL[1]),
        ("#include <detail/width.h>\n#undef WIDTH\n" + SITES, [], USUAL[1]),
    ],
)
def test_the_text_is_read_where_the_module_would_differ(
    workspace, gcc, module, text, flags, function
):
    workspace.write("own/detail/width.h", "#define WIDTH char\n")
    functions, account = lowered(workspace, gcc, "a", text, flags)
    assert (functions[-1], "read as text" in account, SERVED in account) == (function, True, False)


@pytest.mark.parametrize(
    "ahead",
    [
        "#undef WIDE\n",
        "#define WIDE\n#undef WIDE\n",
        "#pragma pack(push, 1)\nstruct Packet { char kind; int size; };\n#pragma pack(pop)\n",
        "#pragma pack(2)\n#pragma pack()\n",
    ],
)
def test_it_serves_after_what_has_been_undone(workspace, gcc, module, ahead):
    functions, account = lowered(workspace, gcc, "a", ahead + SITES)
    assert (functions, SERVED in account) == (USUAL, True)


def test_it_follows_an_edit_of_the_library(workspace, gcc, module):
    workspace.write("lib/detail/width.h", "#define WIDTH char\n")
    time.sleep(0.02)
    functions, account = lowered(workspace, gcc, "a")
    assert (functions[1], BUILT in account) == ("int std::pick(char, int)", True)
    assert len(list(module.parent.glob("declcall-*-*"))) == 1


@pytest.mark.parametrize("damage", ["flip", "cut", "remove"])
def test_damage_costs_only_time(workspace, gcc, module, damage):
    data = module.read_bytes()
    half = len(data) // 2
    module.write_bytes(
        data[:half] + (bytes(b ^ 1 for b in data[half:]) if damage == "flip" else b"")
    )
    if damage == "remove":
        module.unlink()
    functions, account = lowered(workspace, gcc, "a")
    assert (functions, BUILT in account) == (USUAL, True)


def test_a_copy_of_it_is_as_good(workspace, gcc, module):
    os.replace(workspace.write("copy", module.read_bytes()), module)
    assert SERVED in lowered(workspace, gcc, "a")[1]


def test_a_library_that_cannot_be_a_module_is_tried_once(workspace, gcc):
    workspace.write("lib/cmath", "#error Not for this target.\n")
    time.sleep(0.02)
    runs = [lowered(workspace, gcc, name) for name in "abc"]
    assert [(functions, BUILT in account) for functions, account in runs] == [
        (USUAL, is_built) for is_built in (False, True, False)
    ]


def test_an_internal_header_need_not_stand_alone(workspace, gcc):
    workspace.write("lib/bits/move.h", "#pragma once\nWIDTH moved();\n")
    workspace.write("lib/type_traits", LIBRARY["type_traits"] + "#include <bits/move.h>\n")
    time.sleep(0.02)
    functions, account = [lowered(workspace, gcc, name) for name in "abc"][-1]
    assert (functions, SERVED in account, "whole text" in account) == (USUAL, True, False)


def test_parallel_jobs_build_it_once(workspace, gcc):
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    commands = [command(workspace, gcc, name) for name in "abcde"]
    jobs = [subprocess.Popen(each, **streams) for each in commands]
    outputs = [job.communicate(timeout=300) for job in jobs]
    assert all(re.findall(r"function: +(.*)", explained) == USUAL for explained, _ in outputs)
    assert sum(BUILT in account for _, account in outputs) == 1


@pytest.mark.parametrize("is_killed", [True, False])
def test_a_killed_or_suspended_builder_blocks_nobody(workspace, gcc, is_killed):
    lowered(workspace, gcc, "first")
    [short_lock] = Path("cache/entries").glob("*.lock")
    lowered(workspace, gcc, "other")
    [lock] = {*Path("cache/entries").glob("*.lock")} - {short_lock}
    [module] = Path("cache/entries").glob("declcall-*-*")
    module.unlink()
    holds = "import sys, fcntl as c; f = open(sys.argv[1]); c.flock(f, c.LOCK_EX); print(); input()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-uc", holds, lock], **pipes) as builder:
        builder.stdout.readline()
        words = command(workspace, gcc, "second")
        with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as job:
            if is_killed:
                builder.kill()
            account = job.communicate(timeout=100)[1].decode()
        builder.kill()
    assert (job.returncode, BUILT in account, "given up" in account) == (
        0,
        is_killed,
        not is_killed,
    )


def test_a_builder_that_runs_is_awaited(workspace, monkeypatch):
    monkeypatch.setattr(building, "_MOST_SILENT_SECONDS", 1)
    monkeypatch.setattr(building, "_TOUCH_SECONDS", 0.01)

    def take_turn():
        with building.turn_to_build("entry", "an entry") as is_held:
            return is_held

    with ThreadPoolExecutor() as pool:
        with building.turn_to_build("entry", "an entry") as is_held:
            other = pool.submit(take_turn)
            time.sleep(2.5)
        assert is_held and other.result()
