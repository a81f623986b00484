"""Renders diagnostics for people."""

from __future__ import annotations

import os
import unicodedata
from collections.abc import Iterable
from typing import TextIO

from ..base.columns import TAB_STOP, width_of
from ..base.diagnostics import Diagnostic

PROGRAM = "declcall-lower"

_WINDOW_BYTES = 160
_ELLIPSIS = "..."
_STYLES = {"place": "1", "error": "1;31", "warning": "1;35", "note": "1;36", "caret": "1;32"}
_BIDI_CONTROLS = ("LRE", "RLE", "LRO", "RLO", "PDF", "LRI", "RLI", "FSI", "PDI")


def wants_colour(stream: TextIO) -> bool:
    return stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def render(diagnostics: Iterable[Diagnostic], *, colour: bool = False) -> str:
    """Each error as `file:line:col: error: text`, its source line, a caret, and its notes."""
    lines = [line for error in diagnostics for line in _lines(error, colour)]
    return "".join(f"{line}\n" for line in lines)


def printable(text: str) -> str:
    """`text` with invalid bytes, and characters that would steer a terminal, shown as numbers."""
    return text if text.isprintable() else "".join(map(_visible, text))


def painted(text: str, style: str) -> str:
    return f"\x1b[{_STYLES[style]}m{text}\x1b[0m"


def _lines(diagnostic: Diagnostic, colour: bool) -> list[str]:
    def paint(text: str, style: str) -> str:
        return painted(text, style) if colour else text

    location, kind = diagnostic.location, diagnostic.severity
    place = paint(f"{printable(str(location or PROGRAM))}:", "place")
    first, *rest = map(printable, diagnostic.message.split("\n"))
    lines = [f"{place} {paint(f'{kind}:', kind)} {first}", *(f"  {line}" for line in rest)]
    if location and diagnostic.source_line is not None:
        excerpt, indent = _excerpt(diagnostic.source_line, location.column)
        number = f"{location.line:5}"
        lines.append(f"{number} | {excerpt}")
        lines.append(f"{' ' * len(number)} | {' ' * indent}{paint('^', 'caret')}")
    for note in diagnostic.notes:
        lines += _lines(note, colour)
    return lines


def _excerpt(line: bytes, column: int) -> tuple[str, int]:
    """The part of `line` around a byte column, and how many terminal columns precede that."""
    line = line.rstrip(b"\r\n")
    caret = min(max(column - 1, 0), len(line))
    start = max(0, min(caret - _WINDOW_BYTES // 2, len(line) - _WINDOW_BYTES))
    start, caret, end = (_character_start(line, i) for i in (start, caret, start + _WINDOW_BYTES))
    before, indent = lay_out(line[start:caret], len(_ELLIPSIS) if start else 0)
    after, _ = lay_out(line[caret:end], indent)
    head, tail = _ELLIPSIS if start else "", _ELLIPSIS if end < len(line) else ""
    return f"{head}{before}{after}{tail}", indent


def _character_start(line: bytes, offset: int) -> int:
    """The start of the UTF-8 character that holds the byte at `offset`."""
    for start in range(max(offset - 3, 0), min(offset, len(line))):
        character = line[start : start + 4].decode(errors="surrogateescape")[0]
        if start + len(character.encode(errors="surrogateescape")) > offset:
            return start
    return offset


def lay_out(text: bytes, columns: int) -> tuple[str, int]:
    """`text` as shown after that many columns, and the columns taken by then."""
    pieces = []
    for character in text.decode(errors="surrogateescape"):
        piece = " " * (TAB_STOP - columns % TAB_STOP) if character == "\t" else _visible(character)
        columns += sum(map(width_of, piece))
        pieces.append(piece)
    return "".join(pieces), columns


def _visible(character: str) -> str:
    if "\udc80" <= character <= "\udcff":
        return f"<{ord(character) - 0xDC00:02X}>"
    category = unicodedata.category(character)
    if (
        category in ("Cc", "Cs", "Zl", "Zp")
        or unicodedata.bidirectional(character) in _BIDI_CONTROLS
    ):
        return f"<U+{ord(character):04X}>"
    return "" if character == "\ufeff" else character
