"""The one entry, for all files and projects, that holds the table of `base/compiled.py`."""

from __future__ import annotations

import sys
import time

from ..base import compiled, process
from ..cache.store import Store
from .own_files import own_stamps

_STARTED_NS = time.time_ns()
_is_loaded = False


def load(store: Store | None) -> None:
    """For a run that has not found its result, before it imports the rest of the tool."""
    global _is_loaded
    if store is None or _is_loaded:
        return
    _is_loaded = True
    _restore(store)
    if process.is_command:
        from ..base import python_compilers

        python_compilers.remember_patterns()
        python_compilers.remember_named_tuples()


def save(store: Store | None) -> None:
    if store and compiled.is_grown() and (own := own_stamps(_STARTED_NS)):
        _restore(store)  # Another job may have added to it.
        store.save(_path(store), own, compiled.snapshot())


def _restore(store: Store) -> None:
    compiled.restore(store.load(_path(store)) or {})


def _path(store: Store) -> str:
    return store.path("compiled", sys.version)
