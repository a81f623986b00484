"""The file of a precompiled header, in the cache if there is one."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Sequence
from typing import IO, TYPE_CHECKING, Any

from ..base.system import descriptor_path
from ..cache import stamps
from ..cache.large_file import checksum
from ..cache.store import Store, remove
from .parsing import free_last_unit

if TYPE_CHECKING:
    import tempfile


class Precompiled:
    """Holds the file open, so that no other job can evict it from under a parse."""

    def __init__(
        self, file: IO[bytes], sources: Iterable[str], problems: Sequence[Any] = ()
    ) -> None:
        """`problems` are the errors in the headers, which loading the file does not repeat."""
        self.problems = problems
        self._file = file
        self.sources = tuple(sources)
        self.path = descriptor_path(file) or file.name
        self._folder: tempfile.TemporaryDirectory[str] | None = None

    def close(self) -> None:
        self._file.close()
        if self._folder:
            free_last_unit()  # It has the file open.
            self._folder.cleanup()

    @classmethod
    def find(cls, store: Store, key: object) -> Precompiled | None:
        """libclang does not survive a damaged file, so all of it is checked."""
        entry = store.path("precompiled", key)
        if (described := store.load(entry)) is None:
            return None
        expected, sources, problems = described
        try:
            found = cls(open(f"{entry}.pch", "rb"), sources, problems)  # noqa: SIM115
        except OSError:
            return None
        if not descriptor_path(found._file) or checksum(found._file.fileno()) != expected:
            found.close()
            return None
        store.touch(f"{entry}.pch")
        return found

    @classmethod
    def write(
        cls, save: Callable[[str], bool], sources: Iterable[str], problems: Sequence[Any]
    ) -> Precompiled | None:
        """For this run alone."""
        import tempfile

        folder = tempfile.TemporaryDirectory(prefix="declcall-lower-", ignore_cleanup_errors=True)
        path, made = os.path.join(folder.name, "leading.pch"), None
        try:
            made = cls(open(path, "rb"), sources, problems) if save(path) else None  # noqa: SIM115
        finally:
            if made and made.path == path:  # The system can reach the file only by its name.
                made._folder = folder
            else:
                folder.cleanup()
        return made

    @classmethod
    def keep(
        cls,
        save: Callable[[str], bool],
        sources: Iterable[str],
        problems: Sequence[Any],
        store: Store,
        key: object,
        started_ns: int,
    ) -> Precompiled | None:
        """For later runs too. None if the cache will not take it."""
        entry, temporary = store.path("precompiled", key), store.temporary()
        try:
            if not save(temporary):
                return None
            made = cls(open(temporary, "rb"), sources, problems)  # noqa: SIM115
            if made.path == temporary:  # That name is about to go.
                made.close()
                return None
            if evidence := stamps.take(made.sources, started_ns):
                store.adopt(temporary, f"{entry}.pch")
                store.save(entry, evidence, (checksum(made._file.fileno()), made.sources, problems))
            return made
        except OSError:
            return None
        finally:
            remove(temporary)
