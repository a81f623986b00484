"""Evidence that files are as they were."""

from __future__ import annotations

import contextlib
import marshal
import os
import stat
import time
from collections.abc import Iterable

from ..base import process

try:  # hashlib loads OpenSSL, which takes longer than checking every stamp.
    from _blake2 import blake2b
except ImportError:
    from hashlib import blake2b

# A path with its status, or with a hash of its content, or with None if it must not exist.
# A string sums up the statuses of the files in a folder of the tool's own.
# It is a plain tuple, since `marshal` stores no other.
Stamp = tuple[str, tuple[int, ...] | bytes | str | None]

_SECOND_NS = 1_000_000_000
# A file system may keep times to the second or two, so a young file's status proves nothing.
_YOUNG_NS = 3 * _SECOND_NS
# File times come from a clock that lags by up to a timer tick.
_TICK_NS = 10_000_000

# The status of each file below a folder, a hash of them all, and when they were looked at.
_Survey = tuple[dict[str, tuple[int, ...]], str, int]
_surveys: dict[str, _Survey] = {}
_settled: dict[str, tuple[int, ...]] = {}
_taken: dict[int, dict[str, Stamp]] = {}
_STARTED_NS = time.time_ns()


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


def _settled_status(path: str) -> tuple[int, ...] | None:
    """A command looks only once at a file that has not changed for some time.

    Should it change after that, its stamp is already out of date, and so vouches for nothing.
    """
    found = _settled.get(path) or status(path)
    if found and process.is_command and found[0] < _STARTED_NS - _YOUNG_NS:
        _settled[path] = found
    return found


def take(paths: Iterable[str], read_since_ns: int) -> list[Stamp] | None:
    """Stamps for files that were read after the given time; None if one has changed since."""
    stamps: list[Stamp] = []
    now = time.time_ns()
    steady: set[str] = set()
    taken = _taken.setdefault(read_since_ns, {}) if process.is_command else {}
    for path in paths:
        if path in taken:
            stamps.append(taken[path])
            continue
        found = _settled_status(path)
        if found is None:
            return None
        is_young = found[0] > now - _YOUNG_NS and not os.path.isdir(path)
        evidence = _content(path) if is_young else found
        latest = status(path) if is_young else found
        if evidence is None or latest is None or _is_since(latest[0], read_since_ns):
            return None
        if _was_redirected(path, read_since_ns, steady):
            return None
        stamps.append((path, evidence))
        if path in _settled:
            taken[path] = stamps[-1]
    return stamps


def take_own_folder(root: str, read_since_ns: int) -> list[Stamp] | None:
    """As `take` for all files below a folder of the tool's. If none is young, it is one stamp."""
    states, summary, looked_ns = _survey(root)
    if all(state[0] < min(looked_ns, read_since_ns) - _YOUNG_NS for state in states.values()):
        return None if _was_redirected(root, read_since_ns, set()) else [(root, summary)]
    return take(states, read_since_ns)


def _survey(root: str) -> _Survey:
    """A command looks once, since what it has loaded stays the same."""
    if root not in _surveys or not process.is_command:
        looked_ns, folders, states = time.time_ns(), [root], {}
        for folder in folders:
            with contextlib.suppress(OSError), os.scandir(folder) as entries:
                for entry in entries:
                    if entry.is_dir(follow_symlinks=False):
                        folders += [] if entry.name == "__pycache__" else [entry.path]
                    elif state := status(entry.path):
                        states[entry.path] = state
        # This version of the format writes equal values alike.
        summary = fingerprint(marshal.dumps(sorted(states.items()), 2)).hex()
        _surveys[root] = states, summary, looked_ns
    return _surveys[root]


def take_or_absent(paths: Iterable[str], read_since_ns: int) -> list[Stamp] | None:
    """As `take`, and a path that leads nowhere must go on doing so."""
    exists = {path: os.access(path, os.F_OK) for path in paths}
    present = take((path for path in exists if exists[path]), read_since_ns)
    absent = [(path, None) for path in exists if not exists[path]]
    return None if present is None else [*present, *absent]


def may_have_vanished(path: str, since_ns: int) -> bool:
    """Whether the folder that would hold a missing file has changed since the given time."""
    while not (found := status(path)) and path != os.path.dirname(path):
        path = os.path.dirname(path)
    return found is None or found[1] > since_ns


def _is_since(changed_ns: int, since_ns: int) -> bool:
    is_rounded = changed_ns % _SECOND_NS == 0
    return changed_ns > since_ns - (_YOUNG_NS if is_rounded else _TICK_NS)


def _was_redirected(path: str, since_ns: int, steady: set[str]) -> bool:
    """Whether a link or a folder on the way to a file has been put there since the given time.

    `steady` gathers the paths that need no second look.
    """
    while path not in steady:
        steady.add(path)
        try:
            found = os.lstat(path)
        except OSError:
            return bool(path)
        # A new entry changes both times of a folder, and a new name for the folder only one.
        is_link = stat.S_ISLNK(found.st_mode)
        is_moved = stat.S_ISDIR(found.st_mode) and found.st_ctime_ns != found.st_mtime_ns
        if (is_link or is_moved) and _is_since(found.st_ctime_ns, since_ns):
            return True
        path = os.path.dirname(path)
    return False


def first_changed(stamps: Iterable[Stamp]) -> str | None:
    for path, evidence in stamps:
        if evidence is None:
            if os.access(path, os.F_OK):
                return path
        elif isinstance(evidence, str):
            if _survey(path)[1] != evidence:
                return path
        elif (_content(path) if isinstance(evidence, bytes) else _settled_status(path)) != evidence:
            return path
    return None


def _content(path: str) -> bytes | None:
    try:
        with open(path, "rb") as file:
            return fingerprint(file.read())
    except OSError:
        return None
