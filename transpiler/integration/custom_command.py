"""Lowers one source for a CMake generator that ignores launchers.

`declcall-lower-custom-commands.cmake` describes the compilation in a file of `key value` lines,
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
from .settings import Settings

_Description = defaultdict[str, list[str]]
_STANDARDS = ("20", "23", "26")


def lower_described(path: str, settings: Settings) -> None:
    described = _read(path)
    [source], [output] = described["source"], described["output"]
    # CMake spells a precompiled header as <name>, "name" or a path.
    headers = (name[1:-1] if name[0] in '<"' else name for name in described["header"])
    os.makedirs(os.path.dirname(output), exist_ok=True)
    destination, unit = Destination(output, source), f"{path}.cpp"
    text = forced.including([*dict.fromkeys(headers), source])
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
    yield from (f"-D{each}" for each in described["define"])
    system = {os.path.normpath(folder) for folder in described["system"]}
    implicit = {os.path.normpath(folder) for folder in described["implicit"]}
    for folder in dict.fromkeys(map(os.path.normpath, described["include"])):
        if folder not in implicit:
            yield from ("-isystem" if folder in system else "-I", folder)
    yield from shlex.split(" ".join(described["language-flags"]))
    wanted = {*described["standard"], *(f.removeprefix("cxx_std_") for f in described["feature"])}
    standard = max(wanted.intersection(_STANDARDS), default="23")
    yield from described[f"standard-{standard}"] or [f"-std=gnu++{standard}"]
    for scope in ("target", "source"):
        yield from shlex.split(" ".join(described[f"{scope}-flags"]))
        for option in dict.fromkeys(described[f"{scope}-option"]):
            yield from shlex.split(option[6:]) if option.startswith("SHELL:") else [option]
