"""`--timings`, `--cache-size` and `--clear-cache`, in both commands."""

import os
import re
import sys
import time
from pathlib import Path

import pytest

LOWER = (sys.executable, "-m", "declcall_lower")
LAUNCH = (str(Path(sys.executable).with_name("declcall-launch")),)
both = pytest.mark.parametrize("tool", [LOWER, LAUNCH], ids=["lower", "launch"])


@pytest.fixture(autouse=True)
def project(workspace):
    workspace.write("pick.hpp", "int pick(int);\n")
    workspace.write("main.cpp", '#include "pick.hpp"\nauto p = declcall(pick(1));\n')


def build(workspace, tool, gcc, *options):
    time.sleep(0.02)  # A file that is as young as the run is never trusted.
    rest = [gcc, "-c", "main.cpp"] if tool is LAUNCH else ["main.cpp", "-o", "out.cpp"]
    return workspace.run(*tool, "--cache-dir", "cache", *options, *rest)


@both
def test_timings_tell_what_was_done_and_what_the_cache_served(workspace, tool, gcc):
    cold = build(workspace, tool, gcc, "--timings")
    assert (cold.returncode, cold.stdout) == (0, "")
    for phase in ("start-up", "wait for the preprocessor", "resolve the sites", "total"):
        assert len(re.findall(rf"\d\.\d +{phase}\n", cold.stderr)) == 1
    assert cold.stderr.count("load 'lowered': missed\n") == 1
    warm = build(workspace, tool, gcc, "--timings").stderr
    assert "load 'lowered': served" in warm and "resolve the sites" not in warm
    workspace.write("pick.hpp", "int pick(long);\n")
    edited = build(workspace, tool, gcc, "--timings").stderr
    assert re.search(r"'lowered': missed, since '.*pick\.hpp' has changed", edited)
    assert build(workspace, tool, gcc).stderr == ""


@both
def test_timings_follow_the_errors_of_a_refused_file(workspace, tool, gcc):
    workspace.write("main.cpp", "auto p = declcall(unknown(1));\n")
    done = build(workspace, tool, gcc, "--timings")
    assert done.returncode == 1
    assert re.search(r"(?s)error: .*resolve the sites.*total\n\Z", done.stderr)


@both
def test_timings_of_a_file_with_no_site(workspace, tool, gcc):
    workspace.write("main.cpp", "int x;\n")
    done = build(workspace, tool, gcc, "--timings")
    assert done.returncode == 0
    assert "plainly has nothing to lower" in done.stderr


def test_timings_leave_the_code_on_standard_output_alone(workspace):
    timed = workspace.tool("main.cpp", "--timings")
    assert timed.stdout == workspace.tool("main.cpp").stdout
    assert timed.stderr.endswith("total\n")


@both
def test_timings_name_a_cache_that_cannot_be_used(workspace, tool, gcc):
    os.makedirs("cache/entries")
    os.chmod("cache/entries", 0o777)
    assert "is not a private folder" in build(workspace, tool, gcc, "--timings").stderr


@both
def test_only_our_own_files_are_counted_and_cleared(workspace, tool, gcc):
    build(workspace, tool, gcc)
    workspace.write(f"cache/entries/declcall-{'0' * 16}.tmp", bytes(3 << 20))
    os.symlink(workspace.root, f"cache/entries/declcall-{'0' * 40}")
    sizes = [path.lstat().st_size for path in Path("cache/entries").iterdir()]
    amount = f"{sum(sizes) / 2**20:.1f} MiB in {len(sizes)} files"
    theirs = ["cache/entries/declcall-notes.txt", "cache/entries/mine", "cache/mine"]
    for name in theirs:
        workspace.write(name, bytes(1 << 20))

    def ask(option):
        return workspace.succeed(*tool, option, "--cache-dir", "cache")

    assert ask("--cache-size") == f"{workspace.root}/cache: {amount}\n"
    assert ask("--clear-cache") == f"{workspace.root}/cache: removed {amount}\n"
    assert [name for name in workspace.files() if name.startswith("cache")] == theirs
    assert ask("--cache-size").endswith(": 0.0 MiB in 0 files\n")
    assert build(workspace, tool, gcc).returncode == 0


@both
def test_a_missing_cache_is_empty_and_stays_missing(workspace, tool, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(workspace.root / "home"))
    printed = workspace.succeed(*tool, "--clear-cache", "--cache-size")
    assert printed.endswith(f"{workspace.root}/home/declcall-lower: 0.0 MiB in 0 files\n")
    assert not os.path.exists("home")


@both
def test_wrong_uses(workspace, tool, gcc):
    build(workspace, tool, gcc)
    before = workspace.files()
    assert build(workspace, tool, gcc, "--clear-cache").returncode == 2
    assert workspace.files() == before
    done = workspace.run(*tool, "--cache-size", "--cache-dir", "main.cpp")
    assert done.returncode == 2 and "cannot read the cache" in done.stderr
