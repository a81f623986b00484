"""Attributes the errors of declcall-lower, GCC and Clang to sites."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

from .rewrite import Layout
from .sites import Site

_PLACE = re.compile(r"([^\s:\"']+):(\d+)(?::(\d+))?")
_ERROR = re.compile(r"\berror: (.*)")
_QUOTED_SOURCE = re.compile(r"\s*\d*\s\||In file included|\s+from ")
# GCC prints the instantiations before an error, and Clang prints them after it as notes.
_PRELUDE = re.compile(r": (In (instantiation|substitution) of|  +(recursively )?required )")


def blame(log: str, layout: Layout, folder: Path, *, columns: bool) -> dict[Site, str]:
    """Lowering moves columns, so a compiler's error falls on every site of its line."""
    blamed: dict[Site, str] = {}
    for message, lines in _errors(log):
        for match in (match for line in lines for match in _PLACE.finditer(line)):
            found = layout.get((os.path.realpath(folder / match[1]), int(match[2])), [])
            if found and columns and match[3]:
                found = [each for each in found if each[0] <= int(match[3])][-1:] or found[:1]
            for _, site in found:
                shared = f" (one of {len(found)} sites on the line)" * (len(found) > 1)
                blamed.setdefault(site, message + shared)
            if found:
                break
    return blamed


def first_error(log: str) -> str:
    return next((message for message, _ in _errors(log)), log.strip()[-300:])


def _errors(log: str) -> Iterator[tuple[str, list[str]]]:
    """Yields each error with the lines that may locate it, the innermost first."""
    groups: list[tuple[str, list[str]]] = []
    prelude: list[str] = []
    for line in log.splitlines():
        if _QUOTED_SOURCE.match(line):
            continue
        if error := _ERROR.search(line):
            groups.append((error[1], [line, *prelude]))
            prelude = []
        elif _PRELUDE.search(line):
            prelude.append(line)
        elif groups:
            groups[-1][1].append(line)
    yield from groups
