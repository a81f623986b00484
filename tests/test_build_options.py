"""The options of declcall-lower that serve a build: -p, --depfile and those of the cache."""

import json
from pathlib import Path

import pytest
from build_tools import find_tool

from declcall_lower.emit.depfile import renamed

SOURCE = """\
#include <pick.hpp>
int main() { return declcall(pick(TYPE()))(0); }
"""
PICK = "inline int pick(int) { return 1; }\ninline int pick(double) { return 2; }\n"


@pytest.fixture(autouse=True)
def sources(workspace, gcc, monkeypatch):
    monkeypatch.setenv("CXX", gcc)
    workspace.write("main.cpp", SOURCE)
    workspace.write("my include/pick.hpp", PICK)


def database(workspace, *commands):
    entries = [
        {"directory": str(workspace.root / "build"), "file": "../main.cpp"}
        | {"command" if isinstance(command, str) else "arguments": command}
        for command in commands
    ]
    workspace.write("build/compile_commands.json", json.dumps(entries))


def test_flags_come_from_cmake(workspace, compiler):
    workspace.write(
        "CMakeLists.txt",
        "cmake_minimum_required(VERSION 3.21)\nproject(p CXX)\nadd_executable(app main.cpp)\n"
        'target_include_directories(app PRIVATE "my include")\n'
        "target_compile_definitions(app PRIVATE TYPE=float)\n",
    )
    options = [f"-DCMAKE_CXX_COMPILER={compiler}", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON"]
    workspace.succeed(find_tool("cmake"), "-B", "build", *options)
    done = workspace.tool("main.cpp", "-p", "build", "--check", "--explain")
    assert "int pick(double)" in done.stdout, done.stderr


def test_paths_are_relative_to_the_entry(workspace):
    workspace.write("build/flags", "'-I../my include'")
    database(workspace, ["ccache", "g++", "@flags", "-DTYPE=int", "-c", "../main.cpp", "-o", "m.o"])
    arguments = ["-p", "build/compile_commands.json", "-o", "out.cpp", "--depfile", "out.d"]
    done = workspace.tool("main.cpp", *arguments, "--explain", "--", "-UTYPE", "-DTYPE=float")
    assert "int pick(double)" in done.stdout, done.stderr
    assert f"{workspace.root}/build/../my\\ include/pick.hpp" in Path("out.d").read_text()
    assert "compile_commands.json" in Path("out.d").read_text()


def test_several_commands_must_agree(workspace):
    command = "g++ '-I../my include' -c ../main.cpp -DTYPE="
    database(workspace, f"{command}char", f"{command}short -O2")
    workspace.succeed(*workspace.command, "main.cpp", "-p", "build", "-o", "out.cpp")
    database(workspace, f"{command}char", f"{command}float")
    done = workspace.tool("main.cpp", "-p", "build", "-o", "out.cpp")
    assert done.returncode == 2
    assert "lower differently" in done.stderr
    assert not Path("out.cpp").exists()


@pytest.mark.parametrize(
    ("contents", "message"),
    [
        (None, "cannot read"),
        ("[]", "has no command for 'main.cpp'"),
        ("[", "is not a compilation database"),
        ("{}", "is not a list"),
        ("[1]", "is not a compilation database"),
        ('[{"directory": "."}]', "lacks 'file'"),
        ('[{"directory": ".", "file": "main.cpp", "arguments": [1]}]', "not a list of words"),
        ('[{"directory": ".", "file": "main.cpp", "command": "cl /c main.cpp"}]', "'cl' is not"),
    ],
)
def test_bad_databases(workspace, contents, message):
    if contents:
        workspace.write("compile_commands.json", contents)
    done = workspace.tool("main.cpp", "-p", ".")
    assert done.returncode == 2
    assert message in done.stderr


@pytest.mark.parametrize("tool", ["make", "ninja"])
def test_depfile_is_read_by(workspace, tool):
    odd = "a b#c$d:e"
    header = workspace.write(f"{odd}/pick.hpp", PICK)
    command = [*workspace.command, "main.cpp", "-o", "o ut.cpp", "--depfile", "out.d"]
    workspace.script(
        "lower", " ".join(f"'{w}'" for w in [*command, "--", f"-I{odd}", "-DTYPE=int"])
    )
    workspace.write("Makefile", "o\\ ut.cpp:\n\t./lower\n-include out.d\n")
    workspace.write(
        "build.ninja", "rule r\n command = ./lower\n depfile = out.d\nbuild o$ ut.cpp: r\n"
    )
    assert "./lower" in workspace.succeed(find_tool(tool))
    assert "./lower" not in workspace.succeed(tool)
    while header.stat().st_mtime_ns <= Path("o ut.cpp").stat().st_mtime_ns:
        header.touch()
    assert "./lower" in workspace.succeed(tool)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--depfile d", "needs a file as its target"),
        ("--depfile d -o out.cpp --check", "needs a file as its target"),
        ("--depfile out.cpp -o out.cpp", "the same file"),
        ("--depfile d --report d -o out.cpp", "the same file"),
        ("--depfile main.cpp -o out.cpp", "it is the input"),
        ("--depfile no/d -o out.cpp", "cannot write"),
        ("--cache-dir= --check", "is empty"),
    ],
)
def test_usage_errors(workspace, arguments, message):
    done = workspace.tool("main.cpp", *arguments.split())
    assert done.returncode == 2
    assert message in done.stderr
    assert workspace.files() == ["main.cpp", "my include/pick.hpp"]


def test_a_compilers_rules_are_corrected_in_place():
    written = b"a\\ b.o: ./a\\ b.o.lowered/$$.cpp 0.h \\\n 1.h 2.h x.h\n0.h:\n1.h:\n2.h:\nx.h:\n"
    names = {
        "a b.o.lowered/$.cpp": "s#/$.cpp",
        "0.h": None,
        "1.h": "back\\ slash.h",
        "2.h": "./x.h",
    }
    assert renamed(written, names) == (
        b"a\\ b.o: s\\#/$$.cpp \\\n back\\\\\\ slash.h x.h\nback\\\\\\ slash.h:\nx.h:\n"
    )
    assert renamed(written, {"other.cpp": "x.cpp"}) == written


def test_cache_options(workspace, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(workspace.root / "default"))
    for option in ("--no-cache", "--cache-dir=chosen"):
        flags = ["--", "-Imy include", "-DTYPE=int"]
        workspace.succeed(*workspace.command, "main.cpp", "--check", option, *flags)
    assert not Path("default").exists()
    assert any(name.startswith("chosen/") for name in workspace.files())
