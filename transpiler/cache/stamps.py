"""Evidence that files are as they were."""

from __future__ import annotations

import os
import time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    # A path with its status, or with a hash of its content, or with None if it must not exist.
    Stamp = tuple[str, tuple[int, ...] | bytes | None]

try:  # hashlib loads OpenSSL, which takes longer than checking every stamp.
    from _blake2 import blake2b
except ImportError:
    from hashlib import blake2b

# A file system may keep times to the second or two, so a young file's status proves nothing.
_YOUNG_NS = 3_000_000_000
# File times come from a clock that lags by up to a timer tick.
_TICK_NS = 10_000_000


def fingerprint(*parts: bytes | memoryview) -> bytes:
    hashed = blake2b(digest_size=20)
    for part in parts:
        hashed.update(part)
    return hashed.digest()


def status(path: str) -> tuple[int, ...] | None:
    try:
        found = os.stat(path)
    except (OSError, ValueError):
        return None
    return found.st_ctime_ns, found.st_mtime_ns, found.st_size, found.st_ino


def take(paths: Iterable[str], read_since_ns: int) -> list[Stamp] | None:
    """Stamps for files that were read after the given time; None if one has changed since."""
    stamps: list[Stamp] = []
    now = time.time_ns()
    for path in paths:
        found = status(path)
        is_young = found is not None and found[0] > now - _YOUNG_NS
        evidence = _content(path) if is_young else found
        if is_young and (status(path) or (now,))[0] > read_since_ns - _TICK_NS:
            return None
        if evidence is None:
            return None
        stamps.append((path, evidence))
    return stamps


def hold(stamps: Iterable[Stamp]) -> bool:
    for path, evidence in stamps:
        if evidence is None:
            if os.access(path, os.F_OK):
                return False
        elif (_content(path) if isinstance(evidence, bytes) else status(path)) != evidence:
            return False
    return True


def _content(path: str) -> bytes | None:
    try:
        with open(path, "rb") as file:
            return fingerprint(file.read())
    except OSError:
        return None
