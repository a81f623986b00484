"""Where a run's time went, and what the cache did for it. Nothing is recorded until `start`."""

from __future__ import annotations

import time
from _thread import get_ident

# When it began, how deep it is nested, its text, and for a phase its wall and CPU seconds.
Event = tuple[float, int, str, tuple[float, float] | None]

is_on = False
events: list[Event] = []
_depths: dict[int, int] = {}


def start() -> None:
    global is_on
    is_on = True


def note(text: str) -> None:
    if is_on:
        events.append((time.perf_counter(), _depths.get(get_ident(), 0), text, None))


class phase:
    """Times a `with` block. Phases nest, and their CPU time is that of the whole process."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __enter__(self) -> None:
        if is_on:
            self._depth = _depths.get(get_ident(), 0)
            _depths[get_ident()] = self._depth + 1
            self._wall, self._cpu = time.perf_counter(), time.process_time()

    def __exit__(self, *_: object) -> None:
        if is_on:
            spent = (time.perf_counter() - self._wall, time.process_time() - self._cpu)
            _depths[get_ident()] = self._depth
            events.append((self._wall, self._depth, self._name, spent))
