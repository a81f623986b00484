"""The exceptions that carry messages to the user. Every run loads this, so it imports late."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .diagnostics import Diagnostic


class LowerError(Exception):
    """Nothing was lowered. `exit_status` tells whose move it is, as on the command line."""

    exit_status = 1

    def __init__(self, *diagnostics: Diagnostic | str) -> None:
        from .diagnostics import Diagnostic

        self.diagnostics = tuple(Diagnostic(d) if isinstance(d, str) else d for d in diagnostics)
        super().__init__(*self.diagnostics)

    @classmethod
    def about_file(cls, path: str, message: str) -> LowerError:
        from .diagnostics import Diagnostic, Location

        return cls(Diagnostic(message, Location(path, 1, 1)))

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
