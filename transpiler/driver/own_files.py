"""Evidence that the tool is as it was: an edited checkout is another version of it."""

from __future__ import annotations

import os

from ..base import process
from ..base.resources import resource_dir
from ..cache import stamps

_taken: list[stamps.Stamp] | None = None


def own_stamps(started_ns: int) -> list[stamps.Stamp] | None:
    """A command takes them once. If a file changes after that, they just do not hold."""
    global _taken
    if _taken is None or not process.is_command:
        _taken = stamps.take(_own_files(), started_ns)
    return _taken


def _own_files() -> list[str]:
    package = os.path.dirname(os.path.dirname(__file__))
    files = set[str]()
    for root in (package, resource_dir("templates"), resource_dir("runtime_headers")):
        for folder, inner, names in os.walk(root):
            inner[:] = [name for name in inner if name != "__pycache__"]
            files.update(folder + os.sep + name for name in names)
    return sorted(files)
