"""A folder of entries: private, bounded in size, and safe under parallel jobs and kills.

An entry appears by renaming, carries a checksum, and counts only while its stamps hold.
"""

from __future__ import annotations

import contextlib
import marshal
import os
import sys
import time

from ..base import system, timings
from ..base.version import VERSION
from . import stamps

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

MAX_BYTES = 1 << 30
_PREFIX = "declcall-"
_ABANDONED_SECONDS = 3600
_CHECKSUM_BYTES = 20


def default_folder() -> str:
    home = os.environ.get("XDG_CACHE_HOME", "")
    if not os.path.isabs(home):
        home = os.path.expanduser("~/.cache")
    return os.path.join(home, "declcall-lower")


def entries_folder(root: str | os.PathLike[str] | None) -> str:
    """A folder of our own, so that eviction never touches the user's files."""
    return os.path.join(default_folder() if root is None else os.path.abspath(root), "entries")


class Store:
    def __init__(self, folder: str) -> None:
        self.folder = folder
        self._kinds: dict[str, object] = {}

    @classmethod
    def open(cls, cache: bool | str | os.PathLike[str]) -> Store | None:
        """None if there is to be no cache, or if its folder is not this user's alone."""
        if cache is False:
            return None
        folder = entries_folder(None if cache is True else cache)
        try:
            if not os.path.isdir(folder):
                os.makedirs(os.path.dirname(folder), 0o700, exist_ok=True)
                os.makedirs(folder, 0o700, exist_ok=True)
            found = os.stat(folder)
        except (OSError, ValueError):
            found = None
        if found and system.is_private(found):
            return cls(folder)
        timings.note(f"cache: not used, since '{folder}' is not a private folder")
        return None

    def path(self, *key: object) -> str:
        """Where the entry for a key goes. No other version of the tool or of Python looks there.

        A key starts with the kind of entry, by which `--timings` calls it.
        """
        text = ascii((VERSION, sys.hexversion, os.path.dirname(__file__), key))
        path = os.path.join(self.folder, _PREFIX + stamps.fingerprint(text.encode()).hex())
        self._kinds[path] = key[0][0] if isinstance(key[0], tuple) else key[0]
        return path

    def _kind(self, path: str) -> str:
        """An entry may have parts, whose paths are its own with a suffix."""
        entry, suffix = os.path.splitext(path)
        return f"{self._kinds.get(entry, '')}{suffix}"

    def load(self, path: str) -> Any:
        """What was saved, or None."""
        found = self.load_with_evidence(path)
        return found and found[1]

    def load_with_evidence(self, path: str) -> tuple[list[stamps.Stamp], Any] | None:
        with timings.phase(f"cache: load '{self._kind(path)}'") as phase:
            found, outcome = self._load(path)
            phase.name += f": {outcome}"
        return found

    def _load(self, path: str) -> tuple[tuple[list[stamps.Stamp], Any] | None, str]:
        try:
            with open(path, "rb") as file:
                checksum, data = file.read(_CHECKSUM_BYTES), file.read()
        except OSError:
            return None, "missed"
        if stamps.fingerprint(data) != checksum:
            return None, "missed, since it is damaged"
        evidence, content = marshal.loads(data)
        if (changed := stamps.first_changed(evidence)) is not None:
            return None, f"missed, since {changed!r} has changed"
        self.touch(path)
        return (evidence, content), "served"

    def save(self, path: str, evidence: list[stamps.Stamp], content: Any) -> None:
        with timings.phase(f"cache: save '{self._kind(path)}'"):
            self._save(path, evidence, content)

    def _save(self, path: str, evidence: list[stamps.Stamp], content: Any) -> None:
        data = marshal.dumps((evidence, content))
        temporary = self.temporary()
        try:
            with open(temporary, "xb") as file:
                file.write(stamps.fingerprint(data) + data)
            self.adopt(temporary, path)
        except OSError:
            remove(temporary)

    def temporary(self) -> str:
        return os.path.join(self.folder, f"{_PREFIX}{os.urandom(8).hex()}.tmp")

    def adopt(self, temporary: str, path: str) -> None:
        """Makes a finished file an entry. Now and then, by its size, it makes room as well."""
        size = os.path.getsize(temporary)
        os.chmod(temporary, 0o600)
        os.replace(temporary, path)
        if int.from_bytes(os.urandom(4)) % (MAX_BYTES // 256) < size + 4096:
            self.trim()

    def touch(self, path: str) -> None:
        with contextlib.suppress(OSError):
            os.utime(path)

    def trim(self) -> None:
        """Removes the entries that were used longest ago, and what killed runs left."""
        found = [
            (state[1], state[2], path)
            for path in (os.path.join(self.folder, name) for name in os.listdir(self.folder))
            if os.path.basename(path).startswith(_PREFIX) and (state := stamps.status(path))
        ]
        total = 0
        for used_ns, size, path in sorted(found, reverse=True):
            total += size
            is_abandoned = (
                path.endswith(".tmp") and time.time() - used_ns / 1e9 > _ABANDONED_SECONDS
            )
            if total > MAX_BYTES or is_abandoned:
                remove(path)


def remove(path: str) -> None:
    with contextlib.suppress(OSError):
        os.unlink(path)
