"""Messages for the user."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Literal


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
    """An error, or one of its notes. It is about the text from `location` up to `end`."""

    message: str
    location: Location | None = None
    source_line: bytes | None = None
    notes: tuple[Diagnostic, ...] = ()
    # These are not compared: the same message at the same place is a duplicate.
    end: Location | None = field(default=None, compare=False)
    severity: Literal["error", "warning", "note"] = field(default="error", compare=False)

    def __post_init__(self) -> None:
        notes = tuple(replace(note, severity="note") for note in self.notes)
        object.__setattr__(self, "notes", notes)
