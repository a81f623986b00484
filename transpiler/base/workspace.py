"""The one reader of the user's source files and headers."""

import os


class Workspace:
    """Serves a file from the disk, unless it holds unsaved text for that file, as an editor has.

    The user's compiler and the cache's stamps see only the disk.
    """

    def __init__(self) -> None:
        self._unsaved: dict[str, bytes] = {}

    def hold(self, path: str, text: bytes) -> None:
        self._unsaved[os.path.realpath(path)] = text

    def release(self, path: str) -> None:
        self._unsaved.pop(os.path.realpath(path), None)

    def read(self, path: str, limit: int | None = None) -> bytes:
        """The contents, or their first `limit` bytes. Raises `OSError`."""
        if (text := self._held(path)) is not None:
            return text[:limit]
        with open(path, "rb") as file:
            return file.read(limit)

    def size(self, path: str) -> int:
        text = self._held(path)
        return os.path.getsize(path) if text is None else len(text)

    def is_file(self, path: str) -> bool:
        return os.path.isfile(path) or self._held(path) is not None

    def _held(self, path: str) -> bytes | None:
        return self._unsaved.get(os.path.realpath(path)) if self._unsaved else None


WORKSPACE = Workspace()
