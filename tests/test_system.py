"""The commands work where Python lacks the names that only POSIX systems have."""

import ast
import sys
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parent.parent / "transpiler"
MISSING = {
    "os": [
        *("fork", "geteuid", "getuid", "getegid", "getgid", "killpg", "setsid", "setpgid"),
        *("posix_spawn", "posix_spawnp", "memfd_create", "mkfifo", "pipe2", "pread", "sysconf"),
        *("uname", "sched_getaffinity", "WNOHANG", "O_CLOEXEC", "O_NOFOLLOW", "O_NONBLOCK"),
    ],
    "signal": [
        *("SIGPIPE", "SIGXFSZ", "SIGHUP", "SIGKILL", "SIGUSR1", "SIGUSR2", "SIGCHLD", "SIGALRM"),
        *("SIG_BLOCK", "SIG_SETMASK", "pthread_sigmask", "pthread_kill", "alarm", "setitimer"),
    ],
    "mmap": ["PROT_READ", "PROT_WRITE", "MAP_PRIVATE", "MAP_SHARED"],
}
MISSING_MODULES = ["fcntl", "grp", "pwd", "resource", "termios"]
# subprocess keeps the names, since it takes its POSIX branch here.
PRELUDE = f"""\
import os, signal, subprocess, sys, types
subprocess.os, subprocess.signal = (types.SimpleNamespace(**vars(each)) for each in (os, signal))
for module, names in {MISSING}.items():
    for name in names:
        vars(__import__(module)).pop(name, None)
sys.modules.update(dict.fromkeys({MISSING_MODULES}))
from declcall_lower.base import system
system._DESCRIPTORS = "/no/descriptors"
"""
SOURCE = """\
#include "pick.hpp"
int pick(double) { return 2; }
template <class T> int through(T value) { return declcall(pick(value))(value); }
int main() { return through(1) == 1 && through(.5) == 2 ? 0 : 1; }
"""


@pytest.fixture
def without_posix(workspace, monkeypatch):
    """Runs the `main` of a module, and checks that it leaves no temporary file."""
    workspace.write("pick.hpp", "#include <stddef.h>\nint pick(int) { return 1; }\n")
    workspace.write("main.cpp", SOURCE)
    Path("temporary").mkdir()
    monkeypatch.setenv("TMPDIR", str(workspace.root / "temporary"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(workspace.root / "cache"))

    def run(module, *arguments):
        code = f"{PRELUDE}from declcall_lower.{module} import main\nsys.exit(main())"
        done = workspace.run(sys.executable, "-c", code, *arguments)
        assert "Traceback" not in done.stderr
        assert not any(Path("temporary").iterdir())
        return done

    return run


def test_every_module_imports(workspace):
    code = (
        "import declcall_lower, importlib, pkgutil\n"
        "for each in pkgutil.walk_packages(declcall_lower.__path__, 'declcall_lower.'):\n"
        "    print(importlib.import_module(each.name).__name__)\n"
    )
    assert "clang.parsing" in workspace.succeed(sys.executable, "-c", PRELUDE + code)


def test_lowering_without_a_cache(workspace, without_posix, gcc):
    """Nothing shows that the cache's folder is this user's alone."""
    done = without_posix("__main__", "main.cpp", "-o", "out.cpp", "--compiler", gcc)
    assert done.returncode == 0, done.stderr
    workspace.compile_and_run("out.cpp", gcc)
    assert not any(name.startswith("cache") for name in workspace.files())


def test_the_launcher(workspace, without_posix, gcc):
    assert without_posix("cli.launch", gcc, "main.cpp", "-o", "app").returncode == 0
    workspace.succeed("./app")
    assert without_posix("cli.launch", workspace.script("g++", "exit 7"), "a.o").returncode == 7
    assert "cannot run the compiler" in without_posix("cli.launch", "./none", "a.o").stderr


def test_a_program_that_overruns_is_killed(workspace):
    code = (
        "from declcall_lower.integration.verification import _run\n"
        "print(_run(['sleep', '60'], 0.01)[0])"
    )
    assert "stopped after" in workspace.succeed(sys.executable, "-c", PRELUDE + code)


def test_only_one_module_has_the_names():
    def names(node):
        match node:
            case ast.Attribute(value=ast.Name(id=module), attr=name):
                return [f"{module}.{name}"]
            case ast.ImportFrom(module=module, level=0):
                return [module, *(f"{module}.{each.name}" for each in node.names)]
            case ast.Import():
                return [each.name for each in node.names]
        return []

    missing = {*MISSING_MODULES, *(f"{m}.{name}" for m in MISSING for name in MISSING[m])}
    users = {
        str(path.relative_to(PACKAGE))
        for path in PACKAGE.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text()))
        if missing.intersection(names(node))
    }
    assert users == {"base/system.py"}
