"""The entries that all files share are never stale, and damage to them costs only time."""

import os
import shutil
import sys
import time
from pathlib import Path

import pytest

from declcall_lower import lower
from declcall_lower.base import compiled
from declcall_lower.base.resources import resource_dir
from declcall_lower.base.workspace import WORKSPACE
from declcall_lower.cache import stamps

HEADER = "int pick(int);\ntemplate <class T> auto late(T value) { return declcall(pick(value)); }\n"
SOURCE = '#include "late.hpp"\nauto p = late(1);\n'


@pytest.fixture(autouse=True)
def project(workspace):
    workspace.write("late.hpp", HEADER)
    for name in ("first.cpp", "second.cpp", "third.cpp"):
        workspace.write(name, SOURCE)


def run(workspace, gcc, name, *options, python=()):
    """Returns the output, and what was printed."""
    time.sleep(0.02)  # A file that is as young as the run is never trusted.
    command = [sys.executable, *python, "-m", "declcall_lower", name, "-o", "out.cpp", "--timings"]
    done = workspace.run(*command, "--compiler", gcc, "--cache-dir", "cache", *options)
    assert done.returncode == 0, done.stderr
    return Path("out.cpp").read_bytes(), done.stderr


def test_a_second_file_needs_neither_the_grammar_nor_the_templates(workspace, gcc):
    _, printed = run(workspace, gcc, "first.cpp", python=["-X", "importtime"])
    assert " jinja2\n" in printed and " parsimonious\n" in printed
    workspace.write("second.cpp", SOURCE.replace("late(1)", "late(1L)"))
    code, printed = run(workspace, gcc, "second.cpp", python=["-X", "importtime"])
    assert (
        " a pass\n" in printed and " jinja2\n" not in printed and " parsimonious\n" not in printed
    )
    assert "'compiled': served" in printed and "save 'compiled'" not in printed
    assert code == run(workspace, gcc, "second.cpp", "--no-cache")[0]


def test_the_kept_grammar_and_templates_give_what_their_text_gives(workspace, gcc):
    run(workspace, gcc, "first.cpp")
    workspace.write("second.cpp", "int pick(int, int);\nauto q = declcall(pick(1, 2));\n")
    code, printed = run(workspace, gcc, "second.cpp", python=["-X", "importtime"])
    assert " jinja2\n" in printed and " parsimonious\n" in printed
    assert code == run(workspace, gcc, "second.cpp", "--no-cache")[0]


@pytest.mark.parametrize("damage", [lambda data: data[:-9] + b"?" * 9, lambda data: data[:30]])
def test_damage_costs_only_time(workspace, gcc, damage):
    run(workspace, gcc, "first.cpp")
    for path in Path("cache/entries").iterdir():
        path.write_bytes(damage(path.read_bytes()))
    code, printed = run(workspace, gcc, "second.cpp")
    for kind in ("compiled", "header scan"):
        assert f"'{kind}': missed, since it is damaged" in printed
    assert code == run(workspace, gcc, "second.cpp", "--no-cache")[0]
    assert "damaged" not in run(workspace, gcc, "third.cpp")[1]


def test_they_follow_the_tool(workspace, gcc):
    """`python -m` finds the copy in the current folder first."""
    package = Path(compiled.__file__).parent.parent
    shutil.copytree(package, "declcall_lower")
    for name in ("templates", "runtime_headers"):
        shutil.copytree(resource_dir(name), f"declcall_lower/{name}", dirs_exist_ok=True)
    before, _ = run(workspace, gcc, "first.cpp")
    for path in Path("declcall_lower/templates").rglob("*.jinja"):
        path.write_text(path.read_text().replace("template <", "template  <"))
    after, printed = run(workspace, gcc, "first.cpp")
    for kind in ("compiled", "plan"):
        assert f"'{kind}': missed, since" in printed
    assert before != after == run(workspace, gcc, "first.cpp", "--no-cache")[0]


def test_the_table_is_bounded_and_keeps_what_was_used(monkeypatch):
    for name, value in {"_kept": {}, "_used": {}, "MAX_BYTES": 1000}.items():
        monkeypatch.setattr(compiled, name, value)
    for number in range(20):
        compiled.add(("old", number), bytes(200))
    compiled.restore(dict(compiled._used))
    compiled._used.clear()
    compiled.find(("old", 19))
    assert list(compiled.snapshot()) == [("old", 19), ("old", 0), ("old", 1), ("old", 2)]


def test_a_system_header_is_scanned_again_only_when_it_changes(workspace, gcc, monkeypatch):
    monkeypatch.setattr(stamps, "_YOUNG_NS", 0)
    reads, read = [], WORKSPACE.read
    monkeypatch.setattr(WORKSPACE, "read", lambda path, *a: reads.append(path) or read(path, *a))
    workspace.write("sys/stdint-gcc.h", "")  # It makes this a folder of the toolchain's.
    header = workspace.write("sys/sys.h", "int pick(long);\n")

    def chosen(name):
        workspace.write(name, "#include <sys.h>\nauto p = declcall(pick(1));\n")
        return again(name)

    def again(name):
        time.sleep(0.02)
        reads.clear()
        return lower(name, compiler=gcc, flags=["-isystem", "sys"], cache="cache").sites[0].function

    assert chosen("first.cpp") == "int pick(long)" and str(header) in reads
    assert chosen("second.cpp") == "int pick(long)" and str(header) not in reads
    before = header.stat()
    header.write_text("int pick(long);\n#if __has_include(<extra.h>)\nint pick(int);\n#endif\n")
    os.utime(header, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert chosen("third.cpp") == "int pick(long)"
    workspace.write("sys/extra.h", "")
    assert again("third.cpp") == "int pick(int)"


def edit_in_place(path):
    before = path.stat()
    path.write_text("2")
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


@pytest.mark.parametrize(
    "change", [edit_in_place, Path.unlink, lambda path: path.with_name("new.py").touch()]
)
def test_one_stamp_follows_all_of_the_tools_files(workspace, monkeypatch, change):
    path = workspace.write("tool/inner/module.py", "1")
    root = str(workspace.root / "tool")
    time.sleep(0.02)
    assert [name for name, _ in stamps.take_own_folder(root, time.time_ns())] == [str(path)]
    monkeypatch.setattr(stamps, "_YOUNG_NS", 0)
    taken = stamps.take_own_folder(root, time.time_ns())
    workspace.write("tool/inner/__pycache__/module.pyc", "")
    assert stamps.first_changed(taken) is None
    change(path)
    assert stamps.first_changed(taken) == root
