"""Lowers one source for a CMake generator that ignores launchers.

`declcall-lower-description.cmake` describes the compilation in a file of `key value` lines,
since a generator expression can list values but cannot quote them.
"""

from __future__ import annotations

import os
import shlex
from collections import defaultdict
from collections.abc import Iterator

from ..base.errors import SetupError
from ..emit.depfile import rules
from ..emit.writing import Destination
from . import forced, wrappers
from .command import Command
from .settings import Settings

STUB_SUFFIX = ".stub.cpp"
_Description = defaultdict[str, list[str]]
_STANDARDS = ("98", "11", "14", "17", "20", "23", "26")


def lower_described(path: str, settings: Settings) -> None:
    described = _read(path)
    [output] = described["output"]
    os.makedirs(os.path.dirname(output), exist_ok=True)
    if not described["source"]:  # Its library is not linked, or AUTOMOC found no Qt.
        Destination(f"{output}.d", path).write(rules(output, [path], is_phony=False), [])
        Destination(output, path).write(b"", [])
        return
    [source] = described["source"]
    destination, unit = Destination(output, source), f"{path}.cpp"
    text = forced.including([*_headers(described), source])
    if _contents(unit) != text:
        Destination(unit, source).write(text, [])
    compiler = [*described["compiler"], *shlex.split(" ".join(described["compiler-words"]))]
    length = wrappers.program_length(compiler)
    flags = [*compiler[length:], *_flags(described)]
    try:
        lowered = settings.lower(unit, wrappers.compiler_of(compiler[:length]), flags)
    except Exception:
        destination.discard()
        raise
    files = [os.path.abspath(name) for name in lowered.dependencies if name != unit]
    Destination(f"{output}.d", source).write(rules(output, files, is_phony=False), files)
    destination.write(lowered.code if lowered.is_changed else text, files)


def behind_stub(stub: str, command: Command) -> tuple[str, list[str]] | None:
    """The source that a stub stands for in a command, and the headers that are read ahead of it."""
    if stub.endswith(STUB_SUFFIX):
        # The folder of the lowered files is named for the configuration, as the description is.
        for folder in reversed(command.values("-I")):
            path = os.path.join(os.path.dirname(stub), f"{os.path.basename(folder)}.txt")
            if os.path.isfile(path) and (described := _read(path))["source"]:
                return described["source"][0], _headers(described)
    return None


def _headers(described: _Description) -> list[str]:
    """CMake spells a precompiled header as <name>, "name" or a path."""
    return [*dict.fromkeys(name[1:-1] if name[0] in '<"' else name for name in described["header"])]


def _contents(path: str) -> bytes | None:
    try:
        with open(path, "rb") as file:
            return file.read()
    except OSError:
        return None


def _read(path: str) -> _Description:
    contents = _contents(path)
    if contents is None:
        raise SetupError(f"cannot read '{path}': run CMake again")
    described: _Description = defaultdict(list)
    for line in os.fsdecode(contents).split("\n"):
        key, _, value = line.partition(" ")
        if value:
            described[key].append(value)
    return described


def _flags(described: _Description) -> Iterator[str]:
    """In the order of CMake's own command line."""
    yield from described["toolchain"]
    yield from (f"-D{each}" for each in sorted(set(described["define"])) if _is_passed(each))
    system = {os.path.normpath(folder) for folder in described["system"]}
    implicit = {os.path.normpath(folder) for folder in described["implicit"]}
    for folder in dict.fromkeys(map(os.path.normpath, described["include"])):
        if folder not in implicit:
            yield from ("-isystem" if folder in system else "-I", folder)
    language_flags = shlex.split(" ".join(described["language-flags"]))
    yield from language_flags
    yield from _standard(described, is_in_flags=any(f.startswith("-std=") for f in language_flags))
    yield from shlex.split(" ".join(described["target-flags"]))
    for option in dict.fromkeys(described["target-option"]):
        yield from shlex.split(option[6:]) if option.startswith("SHELL:") else [option]
    yield from shlex.split(" ".join(described["source-flags"]))
    yield from described["source-option"]  # CMake neither merges nor splits these.


def _is_passed(definition: str) -> bool:
    """CMake drops the others from the compiler's command, with a warning."""
    return "#" not in definition and "(" not in definition.partition("=")[0]


def _standard(described: _Description, *, is_in_flags: bool) -> list[str]:
    """A compile feature raises the target's standard, or else the compiler's default."""
    stated = [year for year in described["standard"] if year in _STANDARDS]
    least = stated or [year for year in described["default-standard"] if year in _STANDARDS]
    features = {feature.removeprefix("cxx_std_") for feature in described["feature"]}
    year = max([*least, *features.intersection(_STANDARDS)], key=_STANDARDS.index, default="23")
    if is_in_flags and not stated and year in least:
        return []  # CMake adds no flag, so that of the user decides.
    return described[f"standard-{year}"] or [f"-std=gnu++{year}"]
