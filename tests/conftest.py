"""Fixtures: the compilers, and a folder in which to lower, compile and run C++."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

INSTALLED = Path(__file__).parent.parent / "build" / "compilers"
COMPILERS = {"gcc": ["g++"], "clang": ["clang++-19", "clang++-22", "clang++"]}
# The current releases, which scripts/get-compilers installs.
NEW_COMPILERS = {
    "new-gcc": [os.environ.get("GXX_NEW", "g++-16"), f"{INSTALLED}/gcc/bin/g++"],
    "new-clang": [os.environ.get("CLANGXX_NEW", "clang++-23"), f"{INSTALLED}/clang/bin/clang++"],
}
STRICT = ["-std=c++23", "-Wall", "-Wextra", "-Wpedantic", "-Werror"]
HANG_SECONDS = 300


def find_compiler(family):
    name = next(filter(shutil.which, (COMPILERS | NEW_COMPILERS)[family]), None)
    if name is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{family} is not installed")
    return name


@pytest.fixture
def gcc():
    return find_compiler("gcc")


@pytest.fixture
def clang():
    return find_compiler("clang")


@pytest.fixture(params=COMPILERS)
def compiler(request):
    """Runs the test once with each compiler."""
    return find_compiler(request.param)


@pytest.fixture
def new_gcc():
    return find_compiler("new-gcc")


@pytest.fixture
def new_clang():
    return find_compiler("new-clang")


@pytest.fixture(params=COMPILERS | NEW_COMPILERS)
def any_compiler(request):
    """Runs the test with the current releases too."""
    return find_compiler(request.param)


@pytest.fixture(autouse=True)
def isolated_environment(monkeypatch, tmp_path_factory):
    for name in ("CXX", "CPATH", "CPLUS_INCLUDE_PATH", "NO_COLOR", "DECLCALL_LOWER_DEBUG"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.getbasetemp() / "cache"))


class Workspace:
    """The current folder of one test."""

    command = (sys.executable, "-m", "declcall_lower")

    def __init__(self, root):
        self.root = root

    def write(self, name, content):
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def script(self, name, body):
        """Write an executable shell script."""
        path = self.write(name, f"#!/bin/sh\n{body}\n")
        path.chmod(0o755)
        return str(path)

    def files(self):
        return sorted(str(p.relative_to(self.root)) for p in self.root.rglob("*") if not p.is_dir())

    def run(self, *command, **options):
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        return subprocess.run(
            command,
            encoding="utf-8",
            errors="surrogateescape",
            timeout=HANG_SECONDS,
            **streams | options,
        )

    def succeed(self, *command):
        """Run a command that must exit 0, and return what it printed."""
        done = self.run(*command)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def tool(self, *arguments, **options):
        """Run declcall-lower, whatever comes of it."""
        return self.run(*self.command, *arguments, **options)

    def lower(self, source, compiler, *, flags=(), enable=(), name="main.cpp"):
        """Lower `source` into another folder, and return the path of the output."""
        self.write(name, source)
        output = Path("lowered", "out.cpp")
        output.parent.mkdir(exist_ok=True)
        options = ["--compiler", compiler, *(f"--enable={each}" for each in enable)]
        self.succeed(*self.command, name, "-o", output, *options, "--", *flags)
        return output

    def compile_and_run(self, path, compiler, *, flags=()):
        """Compile with warnings as errors, and return what the program prints."""
        self.succeed(compiler, *STRICT, *flags, path, "-o", "program")
        return self.succeed("./program")

    def lower_and_run(self, source, compiler, *, flags=(), **options):
        """Lower, compile and run `source`, and return what it prints."""
        output = self.lower(source, compiler, flags=flags, **options)
        return self.compile_and_run(output, compiler, flags=flags)

    def refuse(self, source, compiler, *, flags=(), enable=(), name="main.cpp"):
        """Check that `source` is refused cleanly, and return the messages."""
        self.write(name, source)
        options = ["--compiler", compiler, *(f"--enable={each}" for each in enable)]
        done = self.tool(name, "-o", "refused.cpp", *options, "--", *flags)
        assert done.returncode == 1, done.stderr
        assert "Traceback" not in done.stderr
        assert not Path("refused.cpp").exists()
        return done.stderr


@pytest.fixture
def workspace(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Workspace(tmp_path)
