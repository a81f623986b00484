"""declcall-verify."""

from pathlib import Path
from xml.etree import ElementTree

import pytest
from build_tools import VERIFY

from declcall_lower.cli.verify import command

SITE = "int f(int n) { return n; }\nconstexpr auto p = declcall(f(0));\n"


def test_all_pass(workspace, gcc, clang):
    workspace.write("a b.cpp", SITE + "int main() { return p(STATUS); }")
    done = workspace.run(
        VERIFY, "a b.cpp", "--compiler", gcc, "--compiler", clang, "--", "-DSTATUS=0"
    )
    assert done.returncode == 0, done.stderr
    assert done.stderr == f"[1/2] a b.cpp with {gcc}: passed\n[2/2] a b.cpp with {clang}: passed\n"
    assert (
        done.stdout == f"file     g++     {clang}\na b.cpp  passed  passed\n\n2 passed, 0 failed\n"
    )
    assert workspace.files() == ["a b.cpp"]


def test_each_kind_of_failure(workspace, gcc):
    programs = {
        "lower.cpp": "auto p = declcall(1);",
        "compile.cpp": SITE,
        "<run>.cpp": 'int main() { __builtin_puts("\\x1b<&\\xff\\xef\\xbf\\xbf"); return 3; }',
        "crash.cpp": "int main() { __builtin_abort(); }",
        "fine.cpp": 'int main() { for (int i = 0; i < 99999; ++i) __builtin_puts("line"); }',
    }
    for name, text in programs.items():
        workspace.write(name, text)
    done = workspace.run(VERIFY, *programs, "--compiler", f"{gcc} -O1", "--junit", "out.xml")
    assert done.returncode == 1
    assert "compile.cpp  FAILED to compile\n" in done.stdout
    assert done.stdout.endswith("1 passed, 4 failed\n")
    assert "lower.cpp:1:" in done.stderr
    assert "\x1b" not in done.stderr

    [suite] = ElementTree.parse("out.xml").getroot()
    assert [suite.get(key) for key in ("name", "tests", "failures")] == [f"{gcc} -O1", "5", "4"]
    assert [case.get("name") for case in suite] == list(programs)
    failures = list(suite.iter("failure"))
    assert [each.get("type") for each in failures] == ["lower", "compile", "run", "run"]
    assert failures[2].get("message") == "exit status 3"
    assert "<&" in failures[2].text
    assert failures[3].get("message").startswith("killed by signal 6")
    assert "bytes left out" in suite[4].find("system-out").text


def test_a_stage_that_never_ends_is_stopped(workspace, gcc):
    workspace.write("a.cpp", 'extern "C" int pause(); int main() { pause(); }')
    done = workspace.run(VERIFY, "a.cpp", "--compiler", gcc, "--timeout", "1")
    assert done.returncode == 1
    assert "stopped after 1 seconds" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "Missing argument"),
        ("missing.cpp", "cannot read 'missing.cpp'"),
        ("a.cpp --compiler no-such-c++", "cannot find the compiler"),
        ("a.cpp --compiler cl.exe", "'cl.exe' is not supported"),
        ("a.cpp --enable nothing", "unknown extension"),
        ("a.cpp --junit a.cpp", "it is the input"),
        ("a.cpp -O2", "flags for the compiler go after '--'"),
    ],
)
def test_usage_errors(workspace, gcc, arguments, message):
    workspace.write("a.cpp", SITE)
    done = workspace.run(VERIFY, *arguments.split())
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr


def test_the_manual_has_every_option():
    manual = (Path(__file__).parent.parent / "docs" / "command-line.md").read_text()
    section = manual.partition("## declcall-verify")[2].partition("\n## ")[0]
    options = [name for p in command.params for name in p.opts if name.startswith("-")]
    assert [name for name in options if f"`{name}" not in section] == []
