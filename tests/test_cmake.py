"""The CMake package, on cmake_tests/project."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from build_tools import SCRIPTS, cmake_from_pypi, find_tool
from conftest import find_compiler

PROJECT = Path(__file__).parent.parent / "cmake_tests" / "project"
PRINTED = """\
own: {short}
configuration: {configured}
same names: double, long double
one source: int, double
precompiled: {short}
{source}/main.cpp
{build}/generated.cpp
"""
NINJA, MULTI, MAKE = "Ninja", "Ninja Multi-Config", "Unix Makefiles"


@pytest.fixture(autouse=True)
def tool_on_path(monkeypatch):
    monkeypatch.setenv("PATH", f"{os.environ['PATH']}{os.pathsep}{SCRIPTS}")


def times(folder, pattern="*"):
    return {path: path.stat().st_mtime_ns for path in folder.rglob(pattern)}


def edit(path, addition, build):
    """Append to a file, and make it newer than the build where file times are coarse."""
    with open(path, "a") as file:
        file.write(addition)
    while path.stat().st_mtime_ns <= max(times(build).values()):
        path.touch()


@pytest.mark.parametrize(
    ("version", "generator", "family", "way"),
    [
        ("system", NINJA, "gcc", "launcher"),
        ("system", MAKE, "clang", "launcher"),
        ("newest", MULTI, "clang", "launcher"),
        ("newest", MAKE, "gcc", "launcher"),
        ("system", MAKE, "gcc", "custom"),
        ("newest", NINJA, "clang", "custom"),
        ("system", MULTI, "gcc", "custom"),
    ],
)
def test_project(workspace, version, generator, family, way):
    cmake = find_tool("cmake") if version == "system" else cmake_from_pypi()
    find_tool("make" if generator == MAKE else "ninja")
    compiler = find_compiler(family)
    if (version, family) == ("newest", "clang"):
        find_tool(compiler.replace("clang++", "clang-scan-deps"))
    source, build = shutil.copytree(PROJECT, workspace.root / "my src"), workspace.root / "my build"
    untouched = times(source)

    def run_build(configuration="Debug"):
        done = workspace.run(
            cmake, "--build", build, "--config", configuration, "-j", "3", stderr=subprocess.STDOUT
        )
        return done.returncode, done.stdout

    def check_build(configuration="Debug", short="int"):
        status, messages = run_build(configuration)
        assert status == 0, messages
        assert "warning" not in messages
        program = build / (configuration if generator == MULTI else "") / "app"
        configured = "int" if configuration == "Debug" else "double"
        expected = PRINTED.format(short=short, configured=configured, source=source, build=build)
        assert workspace.succeed(program) == expected
        return program

    generated = workspace.run(
        *(cmake, "-S", source, "-B", build, "-G", generator),
        f"-DCMAKE_CXX_COMPILER={compiler}",
        *([] if generator == MULTI else ["-DCMAKE_BUILD_TYPE=Debug"]),
        f"-DDECLCALL_LOWER_CUSTOM_COMMANDS={way == 'custom'}",
    )
    assert (generated.returncode, generated.stderr) == (0, "")
    program = check_build()
    if generator == MULTI:
        check_build("Release")
    assert times(source) == untouched
    assert any(build.rglob("*.declcall")) == (way == "custom")
    assert any(build.rglob("*.ddi")) == (version == "newest" and generator != MAKE)

    objects = times(build, "*.o")
    status, messages = run_build()
    assert status == 0
    assert not re.search("Building|Lowering|Linking", messages), messages
    assert times(build, "*.o") == objects

    if gdb := shutil.which("gdb") or (os.environ.get("CI") and find_tool("gdb")):
        commands = ["-ex", "info line main", "-ex", "list main.cpp:6,6", "-ex", "info source"]
        shown = workspace.succeed(gdb, "-nx", "-batch", *commands, program)
        assert f'Line 5 of "{source}/main.cpp"' in shown
        assert "auto own = declcall(pick(short()));" in shown

    better = 'inline const char* pick(short) { return "short"; }\n'
    edit(source / "lib dir/include/overloads.hpp", better, build)
    check_build(short="short")

    # The compiler reads this header only as a copy inside the lowered file.
    edit(source / "lib dir/include/picker.hpp", "inline void f() { int unused; }\n", build)
    edit(source / "lib dir/include/picker.hpp", "static_assert(sizeof(char) == 2);\n", build)
    status, messages = run_build()
    assert status != 0
    assert re.search(r"my src/lib dir/include/picker.hpp:8:\d+: error: static.assert", messages)


def configure(workspace, body, *options):
    workspace.write("main.cpp", "int f(int) { return 0; } int main() { return declcall(f(0))(0); }")
    workspace.write(
        "CMakeLists.txt",
        "cmake_minimum_required(VERSION 3.21)\nproject(p CXX)\nadd_executable(app main.cpp)\n"
        f"find_package(declcall-lower CONFIG REQUIRED)\n{body}\n",
    )
    return workspace.run(find_tool("cmake"), "-B", "build", *options)


def test_cmakedir_a_later_launcher_and_no_standard(workspace, gcc, monkeypatch):
    cmake = find_tool("cmake")
    folder = workspace.tool("--cmakedir").stdout.removesuffix("\n")
    noting = workspace.script("ccache", f'echo "$@" >>"{workspace.root}/noted"; exec "$@"')
    body = (
        "declcall_lower(TARGETS app app)\ndeclcall_lower(TARGETS app)\n"
        f'set_property(TARGET app PROPERTY CXX_COMPILER_LAUNCHER "{cmake}" -E env A=1 "{noting}")'
    )
    others = [each for each in os.get_exec_path() if each != SCRIPTS]
    monkeypatch.setenv("PATH", os.pathsep.join(others))
    done = configure(workspace, body, f"-Ddeclcall-lower_DIR={folder}")
    assert done.returncode == 0, done.stderr
    workspace.succeed(cmake, "--build", "build")
    workspace.succeed("build/app")
    [command] = Path("noted").read_text().splitlines()
    assert "main.cpp.o.lowered/main.cpp" in command


def test_a_target_that_also_has_modules(workspace, clang):
    cmake, _ = cmake_from_pypi(), find_tool("ninja")
    find_tool(clang.replace("clang++", "clang-scan-deps"))
    workspace.write("m.cppm", "export module m;\nexport int zero() { return 0; }\n")
    workspace.write("user.cpp", "import m;\nint f(long) { return zero(); }\n")
    workspace.write("main.cpp", "int f(long);\nint main() { return declcall(f(0))(0); }\n")
    workspace.write(
        "CMakeLists.txt",
        "cmake_minimum_required(VERSION 3.28)\nproject(p CXX)\nset(CMAKE_CXX_STANDARD 20)\n"
        "add_executable(app main.cpp user.cpp)\n"
        "target_sources(app PRIVATE FILE_SET CXX_MODULES FILES m.cppm)\n"
        "find_package(declcall-lower CONFIG REQUIRED)\ndeclcall_lower(TARGETS app)\n",
    )
    workspace.succeed(cmake, "-B", "build", "-G", "Ninja", f"-DCMAKE_CXX_COMPILER={clang}")
    assert "-std=gnu++20" in workspace.succeed(cmake, "--build", "build", "--verbose")
    workspace.succeed("build/app")


def test_misuse(workspace, gcc):
    for body, message in [
        ("declcall_lower(app)", "usage: declcall_lower(TARGETS"),
        ("declcall_lower(TARGETS app ENABLE)", "usage: declcall_lower(TARGETS"),
        ("declcall_lower(TARGETS other)", "'other' is not a target"),
        ("declcall_lower(TARGETS app PUBLIC PRIVATE)", "usage: declcall_lower(TARGETS"),
        ("add_library(i INTERFACE)\ndeclcall_lower(TARGETS i PRIVATE)", "'i' compiles nothing"),
        ("add_custom_target(c)\ndeclcall_lower(TARGETS c PUBLIC)", "'c' compiles nothing"),
        ("declcall_lower(TARGETS app ENABLE nothing)", "unknown extension 'nothing'"),
        ("set(CMAKE_CXX_COMPILER_ID MSVC)\ndeclcall_lower(TARGETS app)", "the compiler MSVC"),
        ("find_package(declcall-lower 99 CONFIG REQUIRED)", 'requested version "99"'),
    ]:
        done = configure(workspace, body)
        assert done.returncode != 0
        assert message in " ".join(done.stderr.split())


def test_enable_reaches_the_launcher(workspace, gcc):
    """A stand-in for the launcher takes any name, so this holds whatever extensions there are."""
    package = Path(workspace.tool("--cmakedir").stdout.removesuffix("\n"))
    shutil.copytree(package, "prefix/share/cmake/declcall-lower")
    workspace.script("prefix/bin/declcall-launch", f'echo "$@" >>"{workspace.root}/noted"; exit 0')
    body = "declcall_lower(TARGETS app ENABLE one two)"
    for is_custom in (False, True):
        prefix = f"-DCMAKE_PREFIX_PATH={workspace.root}/prefix"
        done = configure(workspace, body, prefix, f"-DDECLCALL_LOWER_CUSTOM_COMMANDS={is_custom}")
        assert done.returncode == 0, done.stderr
        Path("noted").unlink()
        workspace.run(find_tool("cmake"), "--build", "build")
        assert Path("noted").read_text().startswith("--enable=one --enable=two ")
