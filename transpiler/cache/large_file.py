"""A file in the cache that libclang reads in place, and that is too large to check in each run."""

from __future__ import annotations

import mmap
import time
import zlib

from . import stamps
from .store import Store, remove

_TOUCH_AFTER_NS = 3600 * 10**9


class LargeFile:
    """Its name has its checksum, so whatever refers to that name means these very bytes.

    The checksum is computed again whenever the file's status has changed.
    """

    def __init__(self, store: Store, entry: str) -> None:
        self._store = store
        self._entry = entry

    def adopt(self, temporary: str) -> None:
        """Raises `OSError`."""
        path = f"{self._entry}-{_checksum(temporary)}"
        earlier, _ = self._store.load(self._entry) or (path, None)
        if earlier != path:
            remove(earlier)
        self._store.adopt(temporary, path)
        self._store.save(self._entry, [], (path, stamps.status(path)))

    def verified(self) -> str | None:
        """The path of the file, if it is whole."""
        path, known = self._store.load(self._entry) or ("", None)
        status = stamps.status(path)
        if status is None:
            return None
        if time.time_ns() - status[1] > _TOUCH_AFTER_NS:  # Eviction goes by this time.
            self._store.touch(path)
            status = stamps.status(path)
        if status != known:
            if path != f"{self._entry}-{_checksum(path)}":
                return None
            self._store.save(self._entry, [], (path, status))
        return str(path)


def _checksum(path: str) -> int | None:
    try:
        with open(path, "rb") as file:
            return checksum(file.fileno())
    except OSError:
        return None


def checksum(descriptor: int) -> int | None:
    try:
        with mmap.mmap(descriptor, 0, access=mmap.ACCESS_READ) as content:
            return zlib.crc32(content)
    except (OSError, ValueError):
        return None
