"""Where a run's time went, and what the cache did for it. Nothing is recorded until `start`."""

from __future__ import annotations

import time
from _thread import get_ident

from .system import cpu_seconds

# When the phases around it and then itself began, its text, and a phase's wall and CPU seconds.
Event = tuple[tuple[float, ...], str, tuple[float, float] | None]

is_on = False
started = start_up_cpu = 0.0
events: list[Event] = []
_open_phases: dict[int, tuple[float, ...]] = {}


def start() -> None:
    global is_on, started, start_up_cpu
    if not is_on:
        is_on, started, start_up_cpu = True, time.perf_counter(), cpu_seconds()


def note(text: str) -> None:
    if is_on:
        events.append((_position(), text, None))


class phase:
    """Times a `with` block, which may change the `name`. The phases of one thread nest."""

    def __init__(self, name: str) -> None:
        self.name = name

    def __enter__(self) -> phase:
        if is_on:
            self._position = _open_phases[get_ident()] = _position()
            self._cpu = cpu_seconds()
        return self

    def __exit__(self, *_: object) -> None:
        if is_on:
            spent = (time.perf_counter() - self._position[-1], cpu_seconds() - self._cpu)
            _open_phases[get_ident()] = self._position[:-1]
            events.append((self._position, self.name, spent))


def _position() -> tuple[float, ...]:
    return (*_open_phases.get(get_ident(), ()), time.perf_counter())
