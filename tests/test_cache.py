"""The cache is never stale, and nothing that happens to it costs more than time."""

import os
import subprocess
import time
from pathlib import Path

import pytest

from declcall_lower import lower
from declcall_lower.cache import store
from declcall_lower.clang.session import Session

SOURCE = """\
#include <sys.h>
#include <own.hpp>
template <class T> auto late(T value) { return declcall(pick(value)); }
auto p = declcall(pick(ARGUMENT));
auto q = late(ARGUMENT);
"""
FLAGS = ["-Inew", "-Ifirst", "-Isecond", "-isystem", "early", "-isystem", "sys", "-DARGUMENT=1"]


@pytest.fixture(autouse=True)
def project(workspace):
    workspace.write(
        "sys/sys.h", "int pick(long);\n#if __has_include(<extra.h>)\nint pick(int);\n#endif"
    )
    workspace.write("second/own.hpp", "int pick(char*);\n")
    workspace.write("main.cpp", SOURCE)
    for folder in ("first", "early"):
        os.mkdir(folder)


@pytest.fixture
def parses(monkeypatch):
    """The name of each text that libclang is given."""
    names, parse = [], Session._parse
    monkeypatch.setattr(
        Session, "_parse", lambda s, name, *a: names.append(name) or parse(s, name, *a)
    )
    return names


def run(compiler, flags=FLAGS, cache="cache"):
    time.sleep(0.02)  # A file that is as young as the run is never trusted.
    return lower("main.cpp", compiler=compiler, flags=flags, cache=cache)


def chosen(compiler, **options):
    return {site.function for site in run(compiler, **options).sites}


def entries():
    return sorted(Path("cache/entries").iterdir())


def test_a_second_run_parses_nothing(compiler, parses):
    first = run(compiler)
    parses.clear()
    assert run(compiler) == first
    assert parses == []


def test_an_edit_takes_one_parse_and_gives_what_a_cold_run_gives(workspace, gcc, parses):
    run(gcc)
    edit = "int a;\nint pick(int, int, int);\ntemplate"  # The overload may bear on a site.
    workspace.write("main.cpp", SOURCE.replace("template", edit) + "int b;\n")
    parses.clear()
    warm = run(gcc)
    assert len(parses) == 1
    assert warm == run(gcc, cache=False)


CHANGES = {
    "the source": ("main.cpp", SOURCE.replace("template", "int pick(int);\ntemplate")),
    "a header, to the same size": ("second/own.hpp", "int pick(int  );\n"),
    "a system header": ("sys/sys.h", "int pick(int);\n"),
    "a header that shadows another": ("first/own.hpp", "int pick(int);\n"),
    "one that shadows a system header": ("early/sys.h", "int pick(int);\n"),
    "one in a folder that was missing": ("new/own.hpp", "int pick(int);\n"),
    "one that __has_include looks for": ("early/extra.h", ""),
}


@pytest.mark.parametrize("change", CHANGES)
def test_it_follows(workspace, compiler, change):
    assert chosen(compiler) == {"int pick(long)"}
    path, content = CHANGES[change]
    before = os.stat(path) if os.path.exists(path) else None
    workspace.write(path, content)
    if before:
        os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert chosen(compiler) == {"int pick(int)"}


def test_it_follows_the_flags_a_response_file_and_the_compiler(workspace, gcc):
    workspace.write("flags.rsp", "-DARGUMENT=1")
    flags = [*FLAGS[:-1], "@flags.rsp"]
    compiler = workspace.script("cxx", f'exec {gcc} "$@"')
    assert chosen(compiler, flags=flags) == {"int pick(long)"}
    workspace.write("flags.rsp", "-DARGUMENT=nullptr")
    assert chosen(compiler, flags=flags) == {"int pick(char*)"}
    workspace.write("other/own.hpp", "int pick(void*);\n")
    workspace.script("cxx", f'exec {gcc} -Iother "$@"')
    assert chosen(compiler, flags=flags) == {"int pick(void*)"}


def test_it_follows_our_version(gcc, parses, monkeypatch):
    run(gcc)
    parses.clear()
    monkeypatch.setattr(store, "VERSION", "another")
    run(gcc)
    assert len(parses) > 2


def test_a_header_that_gains_a_site_is_noticed(workspace, gcc):
    workspace.write("main.cpp", "#include <own.hpp>\n")
    assert run(gcc).sites == ()
    workspace.write("first/own.hpp", "int f(int);\nauto p = decl\\\ncall(f(1));\n")
    assert chosen(gcc) == {"int f(int)"}


def flip_the_middle(data):
    middle = len(data) // 2
    return (
        data[:middle]
        + bytes(byte ^ 0xFF for byte in data[middle : middle + 64])
        + data[middle + 64 :]
    )


@pytest.mark.parametrize("damage", [flip_the_middle, lambda data: data[:100], lambda _: b""])
@pytest.mark.parametrize("pattern", ["*.pch", "*"])
def test_damage_costs_only_time(workspace, gcc, damage, pattern):
    run(gcc)
    for path in Path("cache/entries").glob(pattern):
        path.write_bytes(damage(path.read_bytes()))
    workspace.write("main.cpp", SOURCE + "int more;\n")
    assert run(gcc) == run(gcc, cache=False)


def test_a_cache_that_cannot_be_used_costs_only_time(workspace, gcc):
    workspace.write("file", "")
    assert chosen(gcc, cache="file/below") == {"int pick(long)"}


def test_it_is_private_and_shuns_a_folder_that_is_not(gcc):
    run(gcc)
    assert {path.stat().st_mode & 0o77 for path in [Path("cache/entries"), *entries()]} == {0}
    os.makedirs("open/entries")
    os.chmod("open/entries", 0o777)
    run(gcc, cache="open")
    assert os.listdir("open/entries") == []


def test_it_is_bounded_and_drops_the_oldest_first(workspace, monkeypatch):
    monkeypatch.setattr(store, "MAX_BYTES", 10_000)
    cache = store.Store.open("cache")
    abandoned = workspace.write("cache/entries/declcall-0.tmp", "half")
    os.utime(abandoned, (0, 0))
    for number in range(8):
        time.sleep(0.01)
        cache.save(cache.path(number), [], bytes(3000))
    assert [number for number in range(8) if cache.load(cache.path(number))] == [5, 6, 7]
    assert not abandoned.exists()


def test_parallel_jobs_and_a_kill(workspace, gcc):
    def start(number):
        options = ["-o", f"{number}.cpp", "--compiler", gcc, "--cache-dir", "cache", "--", *FLAGS]
        return subprocess.Popen([*workspace.command, "main.cpp", *options])

    victim = start(9)
    while victim.poll() is None and not list(Path("cache/entries").glob("*")):
        time.sleep(0.001)
    victim.kill()
    victim.wait()
    assert [job.wait() for job in [start(number) for number in range(4)]] == [0] * 4
    outputs = {Path(f"{number}.cpp").read_bytes() for number in range(4)}
    assert outputs == {run(gcc, cache=False).code}


def test_no_cache_writes_none(workspace, gcc, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", os.path.abspath("home"))
    command = [*workspace.command, "main.cpp", "-o", "out.cpp", "--compiler", gcc]
    workspace.succeed(*command, "--no-cache", "--", *FLAGS)
    assert not os.path.exists("home")
    workspace.succeed(*command, "--", *FLAGS)
    assert os.listdir("home/declcall-lower/entries")


def test_a_plain_file_comes_out_as_it_would_after_preprocessing(workspace, gcc, monkeypatch):
    workspace.write("beside.hpp", "#include <vector>\n")
    workspace.write("main.cpp", '\ufeff#include "beside.hpp" // why\r\n#include "own.hpp"\nint x;')
    quick = run(gcc, cache=False)
    monkeypatch.setattr("declcall_lower.driver.plain_file.read", lambda _: None)
    slow = run(gcc, cache=False)
    assert quick.code == slow.code
    assert len(quick.dependencies) == 3 < len(slow.dependencies)


def test_no_pass_speculates_once_only_first_proposals_are_left(workspace, gcc, parses):
    """The key of a call on `*this` takes two passes, and the third checks the answers."""
    members = "T get(); T put(T); T run() { return (this->*declcall(put(T())))(T()); }"
    members += " T walk() { return (this->*declcall(get()))(); }"
    uses = "int n = Box<int>().run() + Box<int>().walk();"
    workspace.write("main.cpp", f"template <class T> struct Box {{ {members} }};\n{uses}\n")
    assert chosen(gcc, flags=[]) == {"int Box<int>::get()", "int Box<int>::put(int)"}
    assert parses.count("/declcall-probe.cpp") == 3
