"""declcall-launch on single commands."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from build_tools import LAUNCH

from declcall_lower import __version__
from declcall_lower.integration import wrappers
from declcall_lower.integration.command import Command

PICK = """\
#pragma once
inline int pick(int) { return 1; }
inline int pick(double) { return 0; }
template <class T> constexpr auto picker = declcall(pick(T()));
"""
MAIN = '#include "pick.hpp"\nint main() { return picker<float>(0); }\n'
STD = "-std=c++23"


@pytest.fixture(autouse=True)
def sources(workspace):
    workspace.write("src/pick.hpp", PICK)
    workspace.write("src/main.cpp", MAIN)
    workspace.write("src/plain.cpp", "int plain() { return 0; }\n")
    workspace.write("src/c.c", "int declcall(int class) { return class; }\n")


@pytest.fixture
def recorder(workspace):
    """A launcher to follow ours, which notes each command."""
    path = workspace.script("tools/ccache", 'printf "%s\\n" "$@" >>commands; exec "$@"')
    return path, lambda: Path("commands").read_text().splitlines()


@pytest.mark.parametrize(
    "arguments",
    [
        "--version",
        "-dumpmachine src/main.cpp",
        "-x c -c src/c.c",
        "-x c++ -fsyntax-only -",
        "-c missing.cpp",
        "@missing",
        "-c src/main.cpp -o",
        "a.o b.o -o program",
        "-std=c++23 -c src/plain.cpp -MD",
    ],
)
def test_commands_that_run_as_they_are(workspace, gcc, recorder, arguments):
    launcher, recorded = recorder
    direct = workspace.run(gcc, *arguments.split(), input="")
    done = workspace.run(LAUNCH, launcher, gcc, *arguments.split(), input="")
    assert (done.returncode, done.stdout) == (direct.returncode, direct.stdout)
    assert recorded() == [gcc, *arguments.split()]


def test_preprocessing_is_not_lowered_but_takes_the_same_branches(workspace, gcc):
    workspace.write("a.cpp", '#ifdef __cpp_declcall\n#include "src/pick.hpp"\n#endif\n')
    assert "declcall(pick(T()))" in workspace.succeed(LAUNCH, gcc, "-E", "a.cpp")
    assert workspace.succeed(LAUNCH, gcc, "-MM", "a.cpp") == "a.o: a.cpp src/pick.hpp\n"


def test_a_link_loads_little(workspace):
    done = workspace.run(sys.executable, "-X", "importtime", LAUNCH, "true", "a.o", "-o", "a")
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "declcall_lower.cli.launch" in loaded
    assert not loaded & {"click", "dataclasses", "subprocess", "declcall_lower.driver.api"}


def test_one_object(workspace, compiler):
    Path("out dir").mkdir()
    before = workspace.files()
    flags = [STD, "-Wall", "-Wextra", "-Werror", "-g", "-MMD", "-MP"]
    done = workspace.run(LAUNCH, compiler, *flags, "-c", "src/main.cpp", "-o", "out dir/m.o")
    assert (done.returncode, done.stderr) == (0, "")
    assert sorted(os.listdir("out dir")) == ["m.d", "m.o"]
    assert [name for name in workspace.files() if not name.startswith("out dir")] == before
    rules = Path("out dir/m.d").read_text().replace("\\\n", "").split()
    assert rules == ["out\\", "dir/m.o:", "src/main.cpp", "src/pick.hpp", "src/pick.hpp:"]
    assert b".lowered" not in Path("out dir/m.o").read_bytes()
    workspace.succeed(LAUNCH, compiler, "out dir/m.o", "-o", "program")
    workspace.succeed("./program")


@pytest.mark.parametrize(
    ("flags", "depfile"),
    [
        ("-c -MD", "main.d"),
        ("-S -MD -MF deps -MT t", "deps"),
        ("-c -Wp,-MMD,deps", "deps"),
        ("-MD -omain.exe", "main.d"),
        ("-fsyntax-only -MD -MFdeps", "deps"),
    ],
)
def test_each_way_to_name_a_depfile(workspace, gcc, flags, depfile):
    workspace.succeed(LAUNCH, gcc, STD, "src/main.cpp", *flags.split())
    words = Path(depfile).read_text().split()
    assert {"src/main.cpp", "src/pick.hpp"} <= set(words)
    assert all(os.path.exists(word) for word in words[1:] if word != "\\")


def test_the_users_prefix_maps_apply_to_the_original(workspace, compiler):
    workspace.write("src/n.cpp", '#include "pick.hpp"\nconst char* name = __BASE_FILE__;')
    source, mapping = workspace.root / "src/n.cpp", f"-ffile-prefix-map={workspace.root}=/top"
    assembly = workspace.succeed(LAUNCH, compiler, STD, mapping, "-g", "-S", source, "-o", "-")
    assert "/top/src/n.cpp" in assembly
    assert str(workspace.root) not in assembly
    assert "/declcall-" not in assembly


def test_the_module_flags_that_cmake_gives_gcc(workspace, gcc):
    workspace.write("m.o.modmap", "$root .\n")
    flags = ["-fmodules-ts", "-fmodule-mapper=m.o.modmap", "-MD", "-x", "c++"]
    workspace.succeed(LAUNCH, gcc, STD, *flags, "-o", "m.o", "-c", "src/main.cpp")
    assert "src/pick.hpp" in Path("m.d").read_text()
    assert ".lowered" not in Path("m.d").read_text()


def test_several_sources_and_a_default_standard(workspace, gcc):
    workspace.write("other/main.cpp", '#include "../src/pick.hpp"\nauto other = picker<int>;')
    workspace.succeed(LAUNCH, gcc, "src/main.cpp", "other/main.cpp", "src/plain.cpp", "-lm")
    workspace.succeed("./a.out")
    workspace.succeed(LAUNCH, gcc, "-c", "src/main.cpp", "src/plain.cpp", "-xc", "src/c.c")
    assert sorted(os.listdir()) == ["a.out", "c.o", "main.o", "other", "plain.o", "src"]


def test_nested_and_quoted_response_files(workspace, compiler):
    workspace.write("my src/unit.txt", MAIN + 'static_assert(sizeof TEXT == sizeof "a \\\\b");')
    workspace.write("outer", "-x c++ 'my src/unit.txt' @inner -o \"my program\"")
    long_flags = " ".join(f"-DA_LONG_NAME_{n}={'0' * 100}" for n in range(700))
    workspace.write("inner", rf"""{STD} -Isrc '-DTEXT="a \\\\b"' {long_flags}""")
    workspace.succeed(LAUNCH, compiler, "@outer")
    workspace.succeed("./my program")


def test_the_lowered_file_has_one_name_and_save_temps_keeps_it(workspace, gcc, recorder):
    launcher, recorded = recorder
    workspace.succeed(LAUNCH, launcher, gcc, STD, "-save-temps", "-c", "src/main.cpp", "-o", "m.o")
    assert recorded()[:7] == [gcc, STD, "-save-temps", "-c", "m.o.lowered/main.cpp", "-o", "m.o"]
    assert recorded().count(gcc) == 1
    assert "#line" in Path("m.o.lowered/main.cpp").read_text()


def test_errors_name_the_original(workspace, compiler):
    workspace.write("src/site.cpp", "\nauto p = declcall(42);\n")
    done = workspace.run(LAUNCH, compiler, STD, "-c", "src/site.cpp")
    assert (done.returncode, done.stderr[:15]) == (1, "src/site.cpp:2:")

    workspace.write("src/body.cpp", MAIN + "void f() { int unused; }\n")
    done = workspace.run(LAUNCH, compiler, STD, "-Wall", "-Werror", "-MD", "-c", "src/body.cpp")
    assert done.returncode == 1
    assert "src/body.cpp:3:16: error: unused" in done.stderr
    assert ".lowered" not in done.stderr + "".join(p.read_text() for p in Path().glob("*.d"))
    assert not list(Path().glob("*.lowered"))


def test_a_precompiled_header_with_a_site(workspace, compiler):
    suffix = "gch" if compiler == "g++" else "pch"
    workspace.succeed(LAUNCH, compiler, STD, "-x", "c++-header", "src/pick.hpp")
    assert Path(f"src/pick.hpp.{suffix}").exists()
    workspace.write("a.cpp", "int other(); int main() { return picker<float>(0) + other(); }")
    workspace.write("b.cpp", '#include "src/pick.hpp"\nint other() { return picker<char>(0) - 1; }')
    workspace.succeed(LAUNCH, compiler, STD, "-include", "src/pick.hpp", "a.cpp", "b.cpp")
    workspace.succeed("./a.out")


def test_a_forced_header_that_only_the_source_changes(workspace, gcc):
    workspace.write("inc/base.hpp", "struct B { constexpr virtual int f() const { return 0; } };")
    workspace.write(
        "a.cpp",
        "struct D : B { constexpr int f() const override { return 1; } };\n"
        "constexpr D d;\nstatic_assert((d.*declcall(d.B::f()))() == ZERO);\n",
    )
    workspace.succeed(
        LAUNCH, gcc, STD, "-Iinc", "-Wp,-include,base.hpp,-DZERO=0", "-MMD", "-c", "a.cpp"
    )
    assert "inc/base.hpp" in Path("a.d").read_text()


def test_a_forced_header_with_a_site_is_not_taken_from_a_c_file(workspace, gcc):
    done = workspace.run(LAUNCH, gcc, "-include", "src/pick.hpp", "-c", "src/main.cpp", "src/c.c")
    assert done.returncode == 2
    assert "'src/c.c' cannot share" in done.stderr


def test_cache_options(workspace, gcc, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(workspace.root / "default"))
    workspace.succeed(LAUNCH, "--no-cache", gcc, "-c", "src/main.cpp")
    command = [LAUNCH, "--cache-dir", "chosen", gcc, "-c", "src/main.cpp"]
    workspace.succeed(*command)
    assert not Path("default").exists()
    again = workspace.run(sys.executable, "-X", "importtime", *command)
    assert again.returncode == 0
    assert "declcall_lower.driver.api" not in again.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "name the compiler"),
        ("-c a.cpp", "no such option '-c'"),
        ("--enable", "needs a value"),
        ("--enable nothing g++", "unknown extension 'nothing'"),
        ("no-such-c++ a.o", "cannot run the compiler 'no-such-c++'"),
        ("no-such-c++ -c src/main.cpp", "cannot find the compiler 'no-such-c++'"),
        ("cl.exe /c src/main.cpp", "'cl.exe' is not supported"),
        ("clang-cl /?", "'clang-cl' is not supported"),
    ],
)
def test_usage_errors(workspace, arguments, message):
    done = workspace.run(LAUNCH, *arguments.split())
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr


def test_help_and_version(workspace):
    assert workspace.succeed(LAUNCH, "--version") == f"declcall-launch {__version__}\n"
    assert "--enable NAME" in workspace.succeed(LAUNCH, "--help")


def test_termination_reaches_the_compiler_and_leaves_nothing(workspace, gcc):
    slow = workspace.script("tools/ccache", "echo $$; exec sleep 120")
    before = sorted(os.listdir())
    with subprocess.Popen([LAUNCH, slow, gcc, "-c", "src/main.cpp"], stdout=subprocess.PIPE) as run:
        run.stdout.readline()
        run.terminate()
        assert run.communicate(timeout=60)[0] == b""  # The pipe closes when both have ended.
    assert run.returncode == -signal.SIGTERM
    assert sorted(os.listdir()) == before


@pytest.mark.parametrize(
    ("program", "preprocessor"),
    [
        ("g++", "g++"),
        ("ccache distcc g++", "g++"),
        ("env A=1 ccache g++", "env A=1 g++"),
        ("cmake -E env A=1 ccache g++", "env A=1 g++"),
        ("declcall-launch --enable x g++", "g++"),
        ("zig c++", "zig c++"),
        ("ccache ./my-compiler", "./my-compiler"),
    ],
)
def test_finding_the_compiler(workspace, gcc, program, preprocessor):
    workspace.script("my-compiler", "")
    command = Command([*program.split(), "src/main.cpp", "-x", "c++", "-o", "cc"])
    assert command.program == program.split()
    assert wrappers.compiler_of(command.program) == preprocessor.split()
