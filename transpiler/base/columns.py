"""Relates the bytes of a source line to the columns it takes on a terminal."""

from __future__ import annotations

import unicodedata

TAB_STOP = 8


def width_of(character: str) -> int:
    """The columns that a printable character takes."""
    if unicodedata.category(character) in ("Mn", "Me"):
        return 0
    return 2 if unicodedata.east_asian_width(character) in ("W", "F") else 1


def byte_column(line: bytes, display_column: int) -> int:
    """The column in bytes of what a terminal shows at `display_column`. Both count from 1."""
    shown = byte_offset = 0
    for character in line.decode(errors="surrogateescape"):
        if shown >= display_column - 1:
            break
        if character == "\t":
            shown += TAB_STOP - shown % TAB_STOP
        else:
            shown += width_of(character)
        byte_offset += len(character.encode(errors="surrogateescape"))
    return byte_offset + 1
