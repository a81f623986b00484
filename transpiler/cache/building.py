"""Lets one job build a costly entry while the others wait for it."""

from __future__ import annotations

import os
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

from ..base import system, timings
from . import stamps

# A job that is suspended keeps its lock, so the builder shows that it runs by touching the file.
_TOUCH_SECONDS = 0.25
_MOST_SILENT_SECONDS = 3
_MOST_WAITING_SECONDS = 600


@contextmanager
def turn_to_build(entry: str, name: str) -> Iterator[bool]:
    """Tells whether the turn has come. It has not if the job that has it makes no progress."""
    path, deadline = f"{entry}.lock", time.monotonic() + _MOST_WAITING_SECONDS
    with ExitStack() as stack:
        with timings.phase(f"wait for any other job that builds {name}") as phase:
            is_held, touched = False, None
            while not is_held and time.monotonic() < deadline:
                before, touched = touched, stamps.status(path) or ()
                if touched == before:
                    break
                is_held = stack.enter_context(system.locked(path, _MOST_SILENT_SECONDS))
            phase.name += "" if is_held else ": given up"
        if is_held:
            stack.enter_context(_touching(path))
        yield is_held


@contextmanager
def _touching(path: str) -> Iterator[None]:
    done = threading.Event()

    def touch() -> None:
        while not done.wait(_TOUCH_SECONDS):
            with suppress(OSError):
                os.utime(path)

    with suppress(RuntimeError):
        threading.Thread(target=touch, daemon=True).start()
    try:
        yield
    finally:
        done.set()
