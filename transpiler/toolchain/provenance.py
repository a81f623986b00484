"""The files that decide what a compiler command does, where files alone decide it."""

from __future__ import annotations

import contextlib
import mmap
import os
import re
from collections.abc import Sequence
from typing import NamedTuple

from ..base.paths import find_program
from .front_end import front_end_program

# They bring in the processor, other programs, or files that the driver looks for in many places.
_OPEN_ENDED_FLAG = re.compile(r"-m\w+=native.*|--?specs(=.*)?|--config.*|-B.*|-wrapper|-fplugin.*")
_OPEN_ENDED_SPECS = re.compile(r"%:(getenv|if-exists(?!-else\(crt)|find-file)")
_INCLUDED_SPECS = re.compile(r"^%include(?:_noerr)?\s*<(.*)>", re.MULTILINE)
_OPEN_ENDED_CONFIGURATION = re.compile(r"=native|(^|\s)@|--config|-fplugin")
_SPECS = re.compile(r"^Reading specs from (.*)", re.MULTILINE)
_CONFIGURATION = re.compile(r"^Configuration file: (.*)", re.MULTILINE)
_CONFIGURATION_FOLDER = re.compile(
    r"^(?:InstalledDir|(?:System|User) configuration file directory): (.*)", re.MULTILINE
)
_GCC_INSTALLATION = re.compile(r"^Found candidate GCC installation: (.*)", re.MULTILINE)
_GCC_PREFIXES = re.compile(r"^LIBRARY_PATH=(.*)", re.MULTILINE)


class Provenance(NamedTuple):
    """`places` are files and folders. One that is missing matters by staying so."""

    places: tuple[str, ...]
    is_complete: bool
    """False if the same command may do something else while all of `places` stay as they are."""


def provenance(command: Sequence[str], flags: Sequence[str], messages: str, cwd: str) -> Provenance:
    """`messages` is what the compiler printed under `-v`."""
    front_end = front_end_program(messages)
    specs, configurations = (
        [os.path.join(cwd, name) for name in pattern.findall(messages)]
        for pattern in (_SPECS, _CONFIGURATION)
    )
    places = [*specs, *configurations, *filter(None, [front_end])]
    places += _CONFIGURATION_FOLDER.findall(messages)
    places += map(os.path.dirname, _GCC_INSTALLATION.findall(messages))
    specs_text, configuration_text = _text_of(specs), _text_of(configurations)
    names = ["specs", *_INCLUDED_SPECS.findall(specs_text)]
    for prefixes in _GCC_PREFIXES.findall(messages)[:1]:
        places += [os.path.join(p, name) for p in prefixes.split(os.pathsep) for name in names]
    is_complete = (
        front_end is not None
        and _is_driver(command, os.path.join(cwd, front_end), cwd)
        and "CCC_OVERRIDE_OPTIONS" not in os.environ
        and not any(map(_OPEN_ENDED_FLAG.fullmatch, flags))
        and not re.search(r"^COLLECT_GCC_OPTIONS=.*=native", messages, re.MULTILINE)
        and not _OPEN_ENDED_SPECS.search(specs_text)
        and not _OPEN_ENDED_CONFIGURATION.search(configuration_text)
    )
    return Provenance(tuple(os.path.join(cwd, place) for place in places), is_complete)


def _is_driver(command: Sequence[str], front_end: str, cwd: str) -> bool:
    """Whether the command is the compiler itself. A wrapper may read anything."""
    program = find_program(command[0], cwd) if len(command) == 1 else None
    if program is None:
        return False
    try:
        if os.path.samefile(program, front_end):  # Clang is its own front end.
            return True
        with (
            open(program, "rb") as file,
            mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content,
        ):
            return content[:2] != b"#!" and content.find(b"Using built-in specs.") >= 0
    except (OSError, ValueError):
        return False


def _text_of(paths: Sequence[str]) -> str:
    """A file that is gone since the compiler read it adds nothing."""
    texts = []
    for path in paths:
        with contextlib.suppress(OSError), open(path, "rb") as file:
            texts.append(os.fsdecode(file.read()))
    return "\n".join(texts)
