"""Messages for the user, and the one exception that carries them."""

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


class LowerError(Exception):
    """Nothing was lowered. `exit_status` tells whose move it is, as on the command line."""

    exit_status = 1

    def __init__(self, *diagnostics: Diagnostic | str) -> None:
        self.diagnostics = tuple(Diagnostic(d) if isinstance(d, str) else d for d in diagnostics)
        super().__init__(*self.diagnostics)

    def __str__(self) -> str:
        return "\n".join(
            f"{d.location}: error: {d.message}" if d.location else f"error: {d.message}"
            for d in self.diagnostics
        )


class SetupError(LowerError):
    """The usage or the environment is at fault, not the input."""

    exit_status = 2


class InternalError(LowerError):
    """A fault of ours."""

    exit_status = 3
