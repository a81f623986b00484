"""Lowers a file with the command that `compile_commands.json` gives for it."""

from __future__ import annotations

import json
import os
import shlex
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..base.diagnostics import Diagnostic
from ..base.errors import SetupError
from ..base.macros import UNCONFIRMED_MACRO
from ..base.paths import is_same_file
from ..base.results import Result
from ..driver.api import lower
from ..emit.writing import Destination
from ..source.input_file import check_readable
from ..toolchain import options
from . import wrappers
from .command import Command

NOT_CXX = (".c", ".m", ".S", ".s")


class DatabaseEntry(NamedTuple):
    file: str
    words: list[str]
    cwd: str


class _Configuration(NamedTuple):
    """How the build compiles the file."""

    compiler: tuple[str, ...]
    flags: tuple[str, ...]
    cwd: str


def lower_as_built(
    path: str,
    build_dir: str,
    compiler: str | None,
    flags: Sequence[str],
    enable: Sequence[str],
    output: str | None,
    cache: bool | str,
) -> Result:
    """`compiler` overrides the build's, and `flags` follow the build's.

    A file that the build compiles in several configurations must lower alike in each.
    """
    check_readable(path)
    is_folder = os.path.isdir(build_dir)
    database = os.path.join(build_dir, "compile_commands.json") if is_folder else build_dir
    configurations = _configurations(path, database)
    if compiler and os.path.isfile(compiler) and os.sep in compiler:
        compiler = os.path.abspath(compiler)

    def lower_in(configuration: _Configuration, more_flags: Sequence[str]) -> Result:
        return lower(
            os.path.join(os.getcwd(), path),
            compiler=compiler or configuration.compiler,
            flags=[*configuration.flags, *flags, *more_flags],
            enable=enable,
            output=output,
            cache=cache,
            cwd=configuration.cwd,
        )

    files: list[str] = []
    try:
        # A confirmation repeats arguments as the macros of one command made them.
        for more_flags in ([], [f"-D{UNCONFIRMED_MACRO}"]):
            results = []
            for configuration in configurations:
                results.append(lower_in(configuration, more_flags))
                files += [
                    os.path.join(configuration.cwd, name) for name in results[-1].dependencies
                ]
            if len({result.code for result in results}) == 1:
                return replace(results[0], dependencies=tuple(dict.fromkeys([*files, database])))
        hint = Diagnostic("give the flags that you mean after '--', in place of -p")
        message = f"'{database}' has several commands for '{path}' that lower differently"
        raise SetupError(Diagnostic(message, notes=(hint,)))
    except Exception:
        if files and output and not any(is_same_file(output, file) for file in files):
            Destination(output, path).discard()
        raise


def _configurations(path: str, database: str) -> list[_Configuration]:
    configurations: dict[_Configuration, None] = {}
    for _, words, cwd in read_entries(database, path):
        command = Command(words, cwd)
        flags = options.for_preprocessing(command.flags())
        configurations[_Configuration(tuple(wrappers.compiler_of(command.program)), flags, cwd)] = (
            None
        )
    if not configurations:
        raise SetupError(f"'{database}' has no command for '{path}'")
    return list(configurations)


def most_like(source: str, entries: Iterable[DatabaseEntry]) -> DatabaseEntry:
    """The entry whose command a file borrows if it has none. `source` is absolute."""
    own_stem, own_suffix = os.path.splitext(os.path.basename(source))

    def likeness(entry: DatabaseEntry) -> tuple[bool, bool, int]:
        stem, suffix = os.path.splitext(os.path.basename(entry.file))
        shared = os.path.commonpath([os.path.normpath(each) for each in (entry.file, source)])
        return (suffix in NOT_CXX) == (own_suffix in NOT_CXX), stem == own_stem, len(shared)

    return max(entries, key=likeness)


def read_entries(database: str, path: str | None = None) -> list[DatabaseEntry]:
    """All of them, or those for the file at `path`."""
    found = []
    try:
        with open(database, "rb") as file:
            entries = json.loads(file.read().decode(errors="surrogateescape"))
        if not isinstance(entries, list):
            raise ValueError("it is not a list")
        for entry in entries:
            cwd = os.path.join(os.path.dirname(os.path.abspath(database)), entry["directory"])
            source = os.path.join(cwd, entry["file"])
            if path is None or is_same_file(source, path):
                words = entry.get("arguments") or shlex.split(str(entry["command"]))
                if not (isinstance(words, list) and words and {*map(type, words)} == {str}):
                    raise ValueError("a command is not a list of words")
                found.append(DatabaseEntry(source, words, cwd))
    except OSError as error:
        message = f"cannot read '{database}': {error.strerror}"
        hint = Diagnostic("CMake writes one under -DCMAKE_EXPORT_COMPILE_COMMANDS=ON")
        raise SetupError(Diagnostic(message, notes=(hint,))) from None
    except (ValueError, TypeError, KeyError, RecursionError) as error:
        reason = f"an entry lacks {error}" if isinstance(error, KeyError) else error
        raise SetupError(f"'{database}' is not a compilation database: {reason}") from None
    return found
