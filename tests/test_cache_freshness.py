"""The cache follows what no flag and no `#include` shows."""

import os
import shutil
import time

import pytest

from declcall_lower import lower
from declcall_lower.cache import stamps
from declcall_lower.clang.session import Session
from declcall_lower.toolchain.compiler import Toolchain

SOURCE = """\
int pick(long);
#if {condition}
int pick(int);
#endif
auto pointer = declcall(pick(1));
"""
WIDE, NARROW = "int pick(long)", "int pick(int)"


def run(compiler, *flags):
    time.sleep(0.02)  # A file that is as young as the run is never trusted.
    return lower("main.cpp", compiler=compiler, flags=flags, cache="cache")


def chosen(compiler, *flags):
    [site] = run(compiler, *flags).sites
    return site.function


@pytest.fixture(autouse=True)
def project(workspace):
    workspace.write("main.cpp", SOURCE.format(condition="defined NARROW"))
    os.mkdir("include")


@pytest.mark.parametrize(
    ("definition", "condition"),
    [
        ("HAVE __has_include", "HAVE(<turbo.hpp>)"),
        ("HAVE(name) __has_include(<name.hpp>)", "HAVE(turbo)"),
        ('HAVE __has_include("turbo.hpp")', "HAVE"),
        ("UNUSED", "__has_include /* why */ \\\n (<turbo.hpp>)"),
    ],
)
@pytest.mark.parametrize("is_flag", [False, True])
def test_a_macro_for_has_include(workspace, gcc, definition, condition, is_flag):
    name, _, body = definition.partition(" ")
    flags = ["-Iinclude", f"-D{name}={body}"] if is_flag else ["-Iinclude"]
    head = "" if is_flag else f"#define {definition}\n"
    workspace.write("main.cpp", head + SOURCE.format(condition=condition))
    assert chosen(gcc, *flags) == WIDE
    workspace.write("include/turbo.hpp", "")
    assert chosen(gcc, *flags) == NARROW


def test_a_wrapper_that_reads_the_environment(workspace, compiler, monkeypatch):
    wrapper = workspace.script("cxx", f'exec {compiler} $BOARD "$@"')
    for flag, function in (("-DWIDE", WIDE), ("-DNARROW", NARROW), ("-DWIDE", WIDE)):
        monkeypatch.setenv("BOARD", flag)
        assert chosen(wrapper) == function


def test_a_wrapper_that_changes_only_the_dialect(workspace, gcc, monkeypatch):
    source = (
        "enum E { e };\nusing U = __underlying_type(E);\nint pick(unsigned char), pick(unsigned);\n"
    )
    workspace.write("main.cpp", source + "auto p = declcall(pick(U()));\n")
    wrapper = workspace.script("cxx", f'exec {gcc} $BOARD "$@"')
    assert chosen(wrapper) == "int pick(unsigned int)"
    monkeypatch.setenv("BOARD", "-fshort-enums")
    assert chosen(wrapper) == "int pick(unsigned char)"


def test_a_wrapper_that_answers_as_before_costs_no_parse(workspace, gcc, monkeypatch):
    wrapper = workspace.script("cxx", f'exec {gcc} "$@"')
    first = run(wrapper)
    monkeypatch.delattr(Session, "_parse")
    assert run(wrapper) == first


def test_the_search_list_of_a_wrapper(workspace, gcc, monkeypatch):
    workspace.write("main.cpp", "#include <own.hpp>\n")
    workspace.write("plain/own.hpp", "")
    workspace.write("sites/own.hpp", SOURCE.format(condition=0))
    wrapper = workspace.script("cxx", f'exec {gcc} $BOARD "$@"')
    for flags, count in (("-Iplain", 0), ("-Isites", 1), ("-Iplain", 0)):
        monkeypatch.setenv("BOARD", flags)
        assert len(run(wrapper).sites) == count


def test_a_specs_file(workspace, gcc):
    for macro, function in (("WIDE", WIDE), ("NARROW", NARROW)):
        workspace.write("board.specs", f"*cpp:\n+ -D{macro}\n\n")
        assert chosen(gcc, "-specs=board.specs") == function


def test_a_specs_file_that_appears(workspace, gcc, monkeypatch):
    monkeypatch.setenv("LIBRARY_PATH", str(workspace.root / "include"))
    assert chosen(gcc) == WIDE
    specs = workspace.succeed(gcc, "-dumpspecs")
    workspace.write("include/specs", specs.replace("*cpp:\n", "*cpp:\n-DNARROW "))
    assert chosen(gcc) == NARROW


def test_a_file_that_a_configuration_file_includes(workspace, clang):
    workspace.write("board.cfg", "@inner.cfg\n")
    for macro, function in (("WIDE", WIDE), ("NARROW", NARROW)):
        workspace.write("inner.cfg", f"-D{macro}\n")
        assert chosen(clang, "--config=./board.cfg") == function


def test_only_a_plain_compiler_goes_unasked(workspace, compiler):
    def is_complete(command, *flags):
        running = Toolchain.create(command, flags).start_preprocessing(os.devnull, [])
        return running.finish().provenance.is_complete

    assert is_complete(compiler, "-O2")
    assert not is_complete(compiler, "-mtune=native")
    assert not is_complete([shutil.which("env"), compiler])


def test_the_standard_library_keeps_no_result_out(workspace, compiler, monkeypatch):
    workspace.write("main.cpp", "#include <version>\n" + SOURCE.format(condition=0))
    first = run(compiler)
    monkeypatch.delattr(Toolchain, "start_preprocessing")
    assert run(compiler) == first


def test_a_header_that_is_saved_during_a_slow_run(workspace, gcc, monkeypatch):
    header = workspace.write("pick.hpp", "int pick(long);\n")
    workspace.write("main.cpp", '#include "pick.hpp"\nauto pointer = declcall(pick(1));\n')
    take = stamps.take

    def save_and_dawdle(*arguments):
        monkeypatch.setattr(stamps, "take", take)
        header.write_text("int pick(int );\n")
        time.sleep(0.05)
        return take(*arguments)

    monkeypatch.setattr(stamps, "_YOUNG_NS", 1)
    monkeypatch.setattr(stamps, "take", save_and_dawdle)
    assert chosen(gcc) == WIDE
    assert chosen(gcc) == NARROW


@pytest.mark.parametrize("replace", [os.symlink, os.rename])
def test_a_folder_that_is_replaced_during_a_run(workspace, replace):
    workspace.write("next/a.hpp", "")
    time.sleep(0.05)
    started = time.time_ns()
    assert stamps.take([os.path.abspath("next/a.hpp")], started)
    replace("next", "current")
    assert stamps.take([os.path.abspath("current/a.hpp")], started) is None
