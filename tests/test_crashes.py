"""Deep recursion works, and a crash of libclang is an error like any other."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

SITE = "int pick(int) { return 0; }\nint main() { return declcall(pick(1))(1); }\n"
# The pragma is Clang's own way to test its handling of crashes. GCC passes it on.
CRASHING = f"#pragma clang __debug parser_crash\n{SITE}"


def command(module, prelude=""):
    code = f"import sys\n{prelude}\nfrom declcall_lower.{module} import main\nsys.exit(main())"
    return sys.executable, "-c", code


def assert_reported(done):
    assert done.returncode == 3, done.stderr
    assert "error: libclang crashed" in done.stderr
    assert "Traceback" not in done.stderr


def test_deep_constant_evaluation(workspace, gcc):
    source = "constexpr int depth(int n) { return n ? 1 + depth(n - 1) : 0; }\n"
    source += f"static_assert(depth(20000) == 20000);\n{SITE}"
    workspace.lower(source, gcc, flags=["-fconstexpr-depth=30000"])


@pytest.mark.parametrize("more", [[], ["--explain"]])
def test_a_crash_in_a_parse_leaves_no_output(workspace, gcc, more):
    workspace.write("main.cpp", CRASHING)
    workspace.write("out.cpp", "stale")
    assert_reported(workspace.tool("main.cpp", "-o", "out.cpp", "--compiler", gcc, *more))
    assert workspace.files() == ["main.cpp"]


def test_a_stack_overflow(workspace, gcc):
    source = "constexpr int endless(int n) { return 1 + endless(n + 1); }\n"
    workspace.write("main.cpp", f"{source}static_assert(endless(0));\n{SITE}")
    prelude = "from declcall_lower.clang import parsing\nparsing._STACK_SIZES = (4 << 20,)"
    arguments = ["main.cpp", "--compiler", gcc, "--", "-fconstexpr-depth=9999999"]
    assert_reported(workspace.run(*command("__main__", prelude), *arguments))


def test_a_crash_in_an_accessor(workspace, gcc):
    workspace.write("main.cpp", SITE)
    prelude = "import ctypes\nfrom clang import cindex\n"
    prelude += "cindex.Type.get_canonical = lambda _: ctypes.string_at(0)"
    assert_reported(workspace.run(*command("__main__", prelude), "main.cpp", "--compiler", gcc))


def test_the_launcher(workspace, gcc):
    workspace.write("main.cpp", CRASHING)
    assert_reported(workspace.run(*command("cli.launch"), gcc, "-c", "main.cpp"))
    assert workspace.files() == ["main.cpp"]


def test_the_verifier(workspace, gcc):
    workspace.write("main.cpp", CRASHING)
    assert_reported(workspace.run(*command("cli.verify"), "main.cpp", "--compiler", gcc))


def test_the_api(workspace, gcc):
    workspace.write("main.cpp", CRASHING)
    code = "import declcall_lower as d\ntry:\n d.lower('main.cpp', compiler=%r)\n"
    code += "except d.LowerError as error:\n print(error.exit_status)"
    assert workspace.succeed(sys.executable, "-c", code % gcc) == "3\n"


def test_the_work_ends_with_the_command(workspace):
    workspace.write("main.cpp", SITE)
    slow = workspace.script("cxx", "echo $$ >pid.tmp; mv pid.tmp pid; exec sleep 100")
    running = subprocess.Popen([*workspace.command, "main.cpp", "--compiler", slow])
    while not os.path.exists("pid"):
        assert running.poll() is None
        time.sleep(0.01)
    time.sleep(0.2)
    running.send_signal(signal.SIGKILL)
    running.wait()
    with pytest.raises(ProcessLookupError):
        for _ in range(1000):
            os.kill(int(Path("pid").read_text()), 0)
            time.sleep(0.01)


def test_the_work_can_be_interrupted_after_libclang_has_written_a_file(workspace):
    """LLVM then has handlers of its own for several signals."""
    program = """if True:
        import threading, time
        from clang import cindex
        from declcall_lower.base import isolation, process, system
        from declcall_lower.clang.parsing import parse

        def work():
            arguments = ["-fmodules", "-fmodule-map-file=map", "-fmodules-cache-path=."]
            parse(cindex.Index.create(), "a.cpp", b'#include "a.h"', arguments, 0)
            system.interrupt(threading.get_ident())
            time.sleep(5)

        process.is_command = True
        isolation.run(work)
    """
    workspace.write("map", 'module a { header "a.h" }')
    workspace.write("a.h", "")
    assert "KeyboardInterrupt" in workspace.run(sys.executable, "-c", program).stderr
