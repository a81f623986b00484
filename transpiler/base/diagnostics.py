"""Messages for the user."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Location:
    """A place in a user's file. Lines and columns count from 1, columns in bytes."""

    file: str
    line: int
    column: int

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"


@dataclass(frozen=True)
class Diagnostic:
    """An error, or one of its notes."""

    message: str
    location: Location | None = None
    source_line: bytes | None = None
    notes: tuple[Diagnostic, ...] = ()
