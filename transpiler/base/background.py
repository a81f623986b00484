"""Work that can be done while libclang parses, since that releases the interpreter's lock."""

from __future__ import annotations

import contextlib
import threading
from collections.abc import Callable
from typing import Generic, TypeVar

T = TypeVar("T")


class Background(Generic[T]):
    def __init__(self, work: Callable[[], T]) -> None:
        self._work = work
        self._thread: threading.Thread | None = None
        self._done: list[T] = []

    def start(self) -> None:
        if self._thread is None:
            self._thread = threading.Thread(target=self._run)
            self._thread.start()

    def result(self) -> T:
        """Does the work here if it was never started, or failed, so that its error is raised."""
        if self._thread:
            self._thread.join()
        return self._done[0] if self._done else self._work()

    def _run(self) -> None:
        with contextlib.suppress(Exception):
            self._done.append(self._work())
