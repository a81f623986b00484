"""Finding the compiler, and reading its flags."""

import os
import subprocess

import pytest

from declcall_lower.base.errors import SetupError
from declcall_lower.toolchain.compiler import Toolchain


@pytest.fixture(autouse=True)
def programs(workspace, monkeypatch):
    for name in ("c++", "g++", "ccache", "my c++", "cl", "clang-cl"):
        workspace.script(f"bin/{name}", "exit 1")
    monkeypatch.setenv("PATH", str(workspace.root / "bin"))


def flags_of(*flags):
    return list(Toolchain.create("g++", ["-std=c++20", *flags]).flags[1:])


def test_defaults():
    assert Toolchain.create(None, []) == Toolchain(("c++",), ("-std=c++23",), os.getcwd())


def test_cxx_may_hold_a_launcher_and_flags(monkeypatch):
    monkeypatch.setenv("CXX", "ccache g++ -m32 -std=gnu++20 -Werror")
    toolchain = Toolchain.create(None, ["-DA"])
    assert toolchain.command == ("ccache", "g++")
    assert toolchain.flags == ("-m32", "-std=gnu++20", "-DA")


@pytest.mark.parametrize("compiler", ["bin/my c++", "'bin/my c++'", ["bin/my c++"]])
def test_compiler_path_with_a_space(compiler):
    assert Toolchain.create(compiler, []).command == ("bin/my c++",)


def test_no_process_is_started(monkeypatch):
    monkeypatch.delattr(subprocess, "Popen")
    assert Toolchain.create("g++", []).command == ("g++",)


@pytest.mark.parametrize(
    ("compiler", "message"),
    [
        ("no-such-c++", "cannot find the compiler 'no-such-c"),
        ("./bin", "cannot find the compiler './bin'"),
        ("cl", "'cl' is not supported"),
        ("ccache clang-cl", "clang-cl' is not supported"),
        ("CL.EXE", "'CL.EXE' is not supported"),
        ("'g++", "cannot read the compiler command"),
        ("", "empty"),
    ],
)
def test_unusable_compiler(compiler, message):
    with pytest.raises(SetupError, match=message):
        Toolchain.create(compiler, [])


@pytest.mark.parametrize("flags", [["-std=c++26"], ["--std=c++26"], ["--std", "c++26"]])
def test_given_standard_is_kept(flags):
    assert Toolchain.create("g++", flags).flags == ("-std=c++26",)


@pytest.mark.parametrize(
    "flags",
    [
        "-o a.o -oa.o --output=a.o -c -S -E -x c -fsyntax-only",
        "-M -MM -MD -MMD -MP -MG -MF a.d -MFa.d -MT a.o -MQ a.o -MJ a.json",
        "-Wp,-MD,a.d -Wp,-MMD,a.d,-MT,a.o -Xpreprocessor -MD -Xpreprocessor a.d",
        "-P -C -CC -dM -g3 -H -save-temps -save-temps=obj -fdirectives-only -fpch-preprocess",
        "-fmodule-mapper=a.map -fdeps-format=p1689r5 -fdeps-file=a.ddi",
        "-Werror -Werror=undef -pedantic-errors -fdiagnostics-color=always",
    ],
)
def test_dropped_flags(flags):
    assert flags_of("-DA", *flags.split(), "-DB") == ["-DA", "-DB"]


def test_gcc_preprocesses_with_the_macro_for_modules_and_without_the_flag():
    flags = Toolchain.create("g++", ["-std=c++20", "-fmodules-ts", "-DA"]).flags
    assert flags == ("-D__cpp_modules=201810L", "-std=c++20", "-DA")


def test_a_value_is_not_taken_for_a_flag():
    flags = ["-isystem", "-c", "-Xlinker", "-M", "-include", "a.hpp"]
    assert flags_of(*flags) == flags


def test_the_rest_of_a_wp_list_is_kept():
    assert flags_of("-Wp,-MD,a.d,-DA") == ["-Xpreprocessor", "-DA"]


@pytest.mark.parametrize(
    ("flag", "message"), [("-I", "'-I' needs a value"), ("other.cpp", "one input file")]
)
def test_bad_flags(flag, message):
    with pytest.raises(SetupError, match=message):
        flags_of(flag)


def test_response_files_nest_and_quote(workspace):
    workspace.write("sub/outer", "-DA='x y'\r\n@inner -I\"a b\" -c")
    workspace.write("inner", r"-DB=\"q\" -DC=a\ b")
    assert flags_of("@sub/outer") == ["-DA=x y", '-DB="q"', "-DC=a b", "-Ia b"]


def test_response_files_are_relative_to_cwd(workspace):
    workspace.write("sub/flags", "-std=c++20")
    assert Toolchain.create("g++", ["@flags"], "sub").flags == ("-std=c++20",)


@pytest.mark.parametrize(
    ("name", "message"), [("loop", "includes itself"), ("none", "cannot read")]
)
def test_bad_response_file(workspace, name, message):
    workspace.write("loop", "@./loop")
    with pytest.raises(SetupError, match=message):
        flags_of(f"@{name}")
