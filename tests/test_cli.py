"""The command line."""

import json
import os
import pty
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from declcall_lower import __version__
from declcall_lower.cli import lower as cli

SOURCE = """\
int pick(int) { return 1; }
int pick(double) { return 0; }
int main() { return declcall(pick(0.5))(0); }
"""


@pytest.fixture(autouse=True)
def source(workspace, gcc, monkeypatch):
    monkeypatch.setenv("CXX", gcc)
    workspace.write("main.cpp", SOURCE)


def test_version(workspace):
    assert workspace.tool("--version").stdout == f"declcall-lower {__version__}\n"


def test_help_has_examples_and_the_manual_has_every_option(workspace):
    text = workspace.succeed(*workspace.command, "--help")
    assert "Examples:" in text
    manual = (Path(__file__).parent.parent / "docs" / "command-line.md").read_text()
    options = [name for p in cli.command.params for name in p.opts if name.startswith("-")]
    assert [name for name in options if name not in text or f"`{name}" not in manual] == []


@pytest.mark.parametrize("arguments", [[], ["-o", "-"]])
def test_code_goes_to_standard_output(workspace, gcc, arguments):
    done = workspace.tool("main.cpp", *arguments)
    assert (done.returncode, done.stderr) == (0, "")
    assert workspace.compile_and_run(workspace.write("out.cpp", done.stdout), gcc) == ""


def test_output_file_is_silent(workspace):
    done = workspace.tool("main.cpp", "-o", "out.cpp")
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
    assert workspace.files() == ["main.cpp", "out.cpp"]


@pytest.mark.parametrize("arguments", [[], ["-o", "out.cpp"]])
def test_check_writes_nothing(workspace, arguments):
    done = workspace.tool("main.cpp", "--check", *arguments)
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
    assert workspace.files() == ["main.cpp"]


def test_check_diagnoses(workspace):
    workspace.write("bad.cpp", "auto p = declcall(42);\n")
    done = workspace.tool("bad.cpp", "--check")
    assert (done.returncode, done.stdout) == (1, "")
    assert done.stderr.startswith("bad.cpp:1:")
    assert "    1 | auto p = declcall(42);\n" in done.stderr


def test_explain_keeps_clear_of_the_code(workspace):
    beside_file = workspace.tool("main.cpp", "--explain", "-o", "out.cpp")
    assert beside_file.stdout.startswith("main.cpp:3:21: declcall(pick(0.5))\n")
    for fact in ("pick(double)", "main.cpp:2:5", "lowered as:"):
        assert fact in beside_file.stdout
    beside_code = workspace.tool("main.cpp", "--explain")
    assert beside_code.stderr == beside_file.stdout
    assert "lowered as:" not in beside_code.stdout


def test_report(workspace):
    workspace.write("main.cpp", SOURCE + "int (*p)();\nusing T = decltype(declcall(p()));\n")
    workspace.succeed(*workspace.command, "main.cpp", "--check", "--report", "sites.json")
    report = json.loads(Path("sites.json").read_text())
    assert (report["format_version"], report["input"]) == (1, "main.cpp")
    named, type_only = report["sites"]
    assert named["location"] == {"file": "main.cpp", "line": 3, "column": 21}
    assert named["declared_at"] == {"file": "main.cpp", "line": 2, "column": 5}
    assert (named["feature"], named["operand"]) == ("declcall", "pick(0.5)")
    assert "pick(double)" in named["function"]
    assert (type_only["function"], type_only["declared_at"]) == (None, None)


def test_report_on_standard_output(workspace):
    workspace.write("plain.cpp", "int a;\n")
    done = workspace.tool("plain.cpp", "--check", "--explain", "--report", "-")
    assert json.loads(done.stdout)["sites"] == []
    assert done.stderr == "plain.cpp: nothing to lower\n"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "Missing argument"),
        ("main.cpp other.cpp", "other.cpp"),
        ("main.cpp --frobnicate", "--frobnicate"),
        ("main.cpp -Iinclude", "'-Iinclude'; flags for the compiler go after '--'"),
        ("main.cpp --enable magic", "unknown extension 'magic'"),
        ("absent.cpp -o out.cpp", "cannot read 'absent.cpp': No such file"),
        (". -o out.cpp", "it is a directory"),
        ("main.cpp -o out.cpp --compiler absent++", "cannot find the compiler 'absent++'"),
        ("main.cpp -o out.cpp -- -fno-such-flag", "-fno-such-flag"),
        ("main.cpp -o absent/out.cpp", "cannot write 'absent/out.cpp'"),
        ("main.cpp -o ./main.cpp", "it is the input"),
        ("main.cpp -o out.cpp --report main.cpp", "it is the input"),
        ("main.cpp -o out.cpp --report ./out.cpp", "the same file"),
        ("main.cpp -o out.cpp --report absent/a.json", "cannot write 'absent/a.json'"),
        ("main.cpp --report -", "cannot share standard output"),
    ],
)
def test_usage_and_environment_errors(workspace, arguments, message):
    done = workspace.tool(*arguments.split())
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith("declcall-lower: error: ")
    assert done.stderr.count("declcall-lower: error: ") == 1
    assert message in done.stderr
    assert workspace.files() == ["main.cpp"]
    assert Path("main.cpp").read_text() == SOURCE


def test_unexpected_exception(monkeypatch, capsys):
    monkeypatch.setattr("declcall_lower.driver.api.lower", lambda *_, **__: {}["key"])
    assert cli.run(["main.cpp"]) == 3
    messages = capsys.readouterr().err
    assert messages.startswith("declcall-lower: error: internal error: KeyError")
    assert "Traceback" not in messages


@pytest.mark.parametrize(("no_color", "coloured"), [("", True), ("1", False)])
def test_colour_on_a_terminal(workspace, no_color, coloured):
    screen, terminal = pty.openpty()
    environment = os.environ | {"NO_COLOR": no_color, "TERM": "xterm"}
    workspace.tool("absent.cpp", stderr=terminal, env=environment)
    shown = os.read(screen, 4096)
    os.close(screen)
    os.close(terminal)
    assert b"error:" in shown
    assert (b"\x1b[" in shown) == coloured


def test_broken_pipe_is_quiet(workspace):
    reader, writer = os.pipe()
    os.close(reader)
    done = workspace.tool("main.cpp", stdout=writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, "")


def test_unwritable_standard_output(workspace):
    with open("main.cpp") as read_only:
        done = workspace.tool("main.cpp", stdout=read_only)
    assert done.returncode == 2
    assert "cannot write to standard output" in done.stderr


def test_interrupt_is_quiet(workspace):
    compiler = workspace.script("slow-c++", "kill -INT $PPID; exec sleep 5")
    done = workspace.tool(
        *("main.cpp", "-o", "out.cpp", "--compiler", compiler),
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert (done.returncode, done.stderr) == (130, "")
    assert workspace.files() == ["main.cpp", "slow-c++"]


def test_a_file_without_sites_loads_no_libclang(workspace):
    workspace.write("plain.cpp", "int a;\n")
    command = [sys.executable, "-X", "importtime", "-m", "declcall_lower", "plain.cpp"]
    done = workspace.run(*command, stdout=subprocess.DEVNULL)
    assert done.returncode == 0
    assert "clang.cindex" not in done.stderr
