"""Removes the output of an earlier run when this one fails."""

from __future__ import annotations

import os
import re

from ..base.errors import LowerError
from ..base.macros import FEATURE_TEST
from ..emit.writing import Destination, is_same_file
from ..toolchain import Toolchain

_ENTERED_FILE = re.compile(rb'^# \d+ "(.*)" 1', re.MULTILINE)
_ESCAPE = re.compile(rb"\\(?:([0-3][0-7][0-7])|(.))")
_UNIT_SUFFIXES = (".cpp", ".cc", ".cxx", ".c++", ".cp", ".C", ".ii")


def remove_stale_output(destination: Destination, path: str, toolchain: Toolchain | None) -> None:
    """Remove the file at `destination`, unless it may be a header that `path` includes.

    A failed run has no list of dependencies, so this asks the compiler for one. `toolchain` is
    None for a file that the compiler should not be given.
    """
    if not destination.holds_a_file():
        return
    headers = _included_files(path, toolchain) if toolchain else None
    if headers is None:
        is_source = not destination.path.endswith(_UNIT_SUFFIXES) or _names(path, destination.path)
    else:
        is_source = any(is_same_file(destination.path, header) for header in headers)
    if not is_source:
        destination.discard()


def _included_files(path: str, toolchain: Toolchain) -> set[str] | None:
    try:
        text = (
            toolchain.start_preprocessing(os.path.abspath(path), ["=".join(FEATURE_TEST)])
            .wait()
            .text
        )
    except LowerError:
        return None
    names = (_ESCAPE.sub(_unescape, name) for name in _ENTERED_FILE.findall(text))
    return {os.path.join(toolchain.cwd, os.fsdecode(name)) for name in names}


def _unescape(escape: re.Match[bytes]) -> bytes:
    octal, character = escape.groups()
    return bytes([int(octal, 8)]) if octal else {b"n": b"\n", b"t": b"\t"}.get(character, character)


def _names(path: str, other: str) -> bool:
    """Whether an `#include` near the top of `path` has the file name of `other`."""
    name = re.escape(os.fsencode(os.path.basename(other)))
    try:
        with open(path, "rb") as file:
            head = file.read(1 << 20)
    except OSError:
        return False
    return re.search(rb'include[ \t]*["<](.{,255}/)?' + name + rb'[">]', head) is not None
