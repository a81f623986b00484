"""The result of lowering one file with one command."""

from __future__ import annotations

import os

from . import stamps
from .store import Store

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import Any

    from .stamps import Stamp

# What steers a compiler's search for its headers and its own parts.
_VARIABLES = (
    *("PATH", "CPATH", "CPLUS_INCLUDE_PATH", "GCC_EXEC_PREFIX", "COMPILER_PATH", "SDKROOT"),
    *("CCC_OVERRIDE_OPTIONS", "CCACHE_COMPILER", "LIBCLANG_LIBRARY_FILE", "LIBCLANG_LIBRARY_PATH"),
)


class Entry:
    """`compiler` is as the user gave it. No word of it or of `flags` is a response file."""

    def __init__(
        self,
        store: Store,
        path: str,
        compiler: str | Sequence[str] | None,
        flags: Sequence[str],
        enable: Iterable[str],
        cwd: str,
        output_dir: str | None,
    ) -> None:
        self._store = store
        command = compiler or os.environ.get("CXX", "").strip() or "c++"
        words = [command, *command.split()] if isinstance(command, str) else list(command)
        self._path = store.path(
            "lowered",
            (path, words, list(flags), sorted(set(enable)), cwd, output_dir),
            [_program(word, cwd) for word in words],
            [os.environ.get(name) for name in _VARIABLES],
        )

    def load(self) -> tuple[bytes, list[Any], tuple[str, ...], bool] | None:
        """The fields of a `Result`, with its sites as plain tuples."""
        return self._store.load(self._path)  # type: ignore[no-any-return]

    def save(self, evidence: list[Stamp], fields: tuple[object, ...]) -> None:
        self._store.save(self._path, evidence, fields)


def _program(word: str, cwd: str) -> list[tuple[int, ...]]:
    """Each file that the word may run: a wrapper may hand on to the next one in the path."""
    folders = [""] if os.sep in word else os.environ.get("PATH", "").split(os.pathsep)
    found = (stamps.status(os.path.join(cwd, folder, word)) for folder in folders)
    return [each for each in found if each] if not word.startswith("-") else []
