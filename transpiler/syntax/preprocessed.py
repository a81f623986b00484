"""The directives in the output of `-E -dD -dI`, where each has one spelling and one line."""

from __future__ import annotations

import functools
import re
from collections.abc import Iterator
from typing import NamedTuple

from ..base.paths import to_path
from .quick_scan import HEADER_NAME

PSEUDO_FILES = ("<built-in>", "<command-line>", "<command line>")
LINE_MARKER = r'# (?P<line>\d++) "(?P<file>[^"\\\n]*+(?:\\.[^"\\\n]*+)*+)"'
INCLUDE = rf"#(?P<keyword>include|include_next|import) (?P<header>{HEADER_NAME})"
# The text of a macro that takes arguments starts with `(`.
MACRO = r"#(?P<directive>define|undef) (?P<name>[^ \t\r\n(]+)(?P<text>.*)"

_ENTER_OR_LEAVE = re.compile(rf"\n{LINE_MARKER} (?P<flag>[12])(?P<system> 3)?")
_ESCAPE = re.compile(r"\\([0-3][0-7][0-7]|.)")


class FileChange(NamedTuple):
    """A line marker at `position` that enters the file `name`, or returns to it."""

    position: int
    name: str
    is_entry: bool
    is_system: bool


def file_changes(text: str) -> Iterator[FileChange]:
    for marker in _ENTER_OR_LEAVE.finditer(text):
        file, flag, system = marker.group("file", "flag", "system")
        yield FileChange(marker.start() + 1, _name(file), flag == "1", bool(system))


@functools.lru_cache(maxsize=4096)
def _name(written: str) -> str:
    return to_path(_ESCAPE.sub(_unescape, written))


def _unescape(escape: re.Match[str]) -> str:
    code = escape[1]
    return chr(int(code, 8)) if len(code) == 3 else {"n": "\n", "t": "\t"}.get(code, code)
