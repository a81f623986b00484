"""What the driver knows of a feature. Every run loads this and each feature's `__init__.py`."""

from __future__ import annotations

TYPE_CHECKING = False  # Type checkers know the name; importing `typing` would slow every run.
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from ..engine.lowering import Lowering
    from ..engine.unit import Unit
    from ..source.expanded import Expanded

    Starter = Callable[[Unit], Lowering]


class Feature:
    """A piece of new syntax. Its methods only lex, so a unit that has none costs little.

    The first three guess, and a false alarm costs only time. An extension that is not enabled and
    goes unnoticed is left to the compiler, whose error then does not name the flag.
    """

    # For `--enable` and the report.
    name: str
    # What a message calls the syntax.
    description: str
    # The spellings of `declcall` that come with it.
    keywords: tuple[str, ...] = ()

    def is_suspected(self, files: Sequence[str]) -> bool:
        """A quick look at a unit's own files, the main one first, also as they were written."""
        return False

    def is_used(self, files: Sequence[str]) -> bool:
        """A closer look at the same, once they are preprocessed."""
        return self.is_suspected(files)

    def is_used_in_library(self, text: str, path: str) -> bool:
        """For one preprocessed system header."""
        return self.is_used([text])

    def find(self, expanded: Expanded, keywords: Sequence[str]) -> Starter | None:
        """What starts the lowering, or None if the unit plainly has no use of the syntax.

        This is the feature's entry point: the rest of its folder is imported no earlier.
        """
        raise NotImplementedError
