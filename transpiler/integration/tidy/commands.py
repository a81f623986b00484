"""The commands that clang-tidy would take for a source."""

from __future__ import annotations

import os
from typing import NamedTuple

from ...base.errors import SetupError
from ...base.paths import find_program, is_same_file
from .. import custom_command, database
from ..command import Command
from .arguments import Arguments

_DATABASE, _FLAGS_FILE = "compile_commands.json", "compile_flags.txt"
_LAUNCHER = "declcall-launch"
# It stands for the compiler where only flags are given.
_ANY_COMPILER = "c++"


class Unit(NamedTuple):
    """`source` is absolute. A unit `is_as_given` if clang-tidy would read the same on its own.

    Only a database names the compiler to clang-tidy, which takes the target from that name.
    """

    source: str
    command: Command
    is_from_database: bool
    is_as_given: bool

    @property
    def is_launched(self) -> bool:
        return any(os.path.basename(word).startswith(_LAUNCHER) for word in self.command.program)


def units_of(arguments: Arguments) -> list[Unit]:
    sources = [os.path.join(os.getcwd(), each) for each in arguments.sources]
    flags, cwd = arguments.flags, os.getcwd()
    if flags is None and (found := _find_database(arguments.value("p"), sources[0])):
        if os.path.basename(found) == _DATABASE:
            return [unit for source in sources for unit in _from_database(source, found)]
        flags, cwd = _lines(found), os.path.dirname(found)
    words = flags or []
    # CMake gives the whole command after `--`.
    if not (words and not words[0].startswith(("-", "@")) and find_program(words[0])):
        words = [_ANY_COMPILER, *words]
    return [_unit(source, source, words, cwd, is_from_database=False) for source in sources]


def _find_database(build: str | None, source: str) -> str | None:
    """Where `-p` leads to none, clang-tidy too looks above the source."""
    for folder in map(os.path.abspath, filter(None, (build, os.path.dirname(source)))):
        while True:
            for name in (_DATABASE, _FLAGS_FILE):
                if os.path.isfile(path := os.path.join(folder, name)):
                    return path
            if folder == os.path.dirname(folder):
                break
            folder = os.path.dirname(folder)
    return None


def _lines(path: str) -> list[str]:
    try:
        with open(path, "rb") as file:
            return [os.fsdecode(line.strip()) for line in file if line.strip()]
    except OSError as error:
        raise SetupError(f"cannot read '{path}': {error.strerror}") from None


def _from_database(source: str, path: str) -> list[Unit]:
    """A file with no entry, such as a header, borrows the command of the file most like it."""

    def unit(file: str, entry: database.DatabaseEntry) -> Unit:
        return _unit(file, entry.file, entry.words, entry.cwd, is_from_database=True)

    if own := [unit(each.file, each) for each in database.read_entries(path, source)]:
        return own
    entries = database.read_entries(path)
    name = os.path.basename(source) + custom_command.STUB_SUFFIX
    stubs = (unit(each.file, each) for each in entries if os.path.basename(each.file) == name)
    if own := [each for each in stubs if is_same_file(each.source, source)]:
        return own
    if not entries:
        raise SetupError(f"'{path}' has no command that could serve '{source}'")
    return [unit(source, database.most_like(source, entries))]


def _unit(source: str, built: str, words: list[str], cwd: str, is_from_database: bool) -> Unit:
    """`words` compile the file `built`, if they name one."""
    command = Command(words, cwd)
    flags, is_as_given = command.flags(), True
    if found := custom_command.behind_stub(built, command):
        flags += [word for header in found[1] for word in ("-include", header)]
        source, is_as_given = found[0] if source == built else source, False
    elif source != built and source.endswith(".h") and not built.endswith(database.NOT_CXX):
        flags += ["-x", "c++-header"]
    command = Command([*command.program, *flags, source], cwd)
    unit = Unit(source, command, is_from_database, is_as_given)
    # clang-tidy would take the launcher for the compiler.
    return unit._replace(is_as_given=False) if unit.is_launched else unit
