"""Prints what `--timings` has recorded."""

from __future__ import annotations

import contextlib
import os
import time

from ..base import system, timings


def show() -> None:
    """In one write, so that the tables of parallel jobs do not mix."""
    if not timings.is_on:
        return
    lines = ["declcall timings:", " wall ms   CPU ms"]
    lines.append(f"{'':8} {timings.start_up_cpu * 1000:8.1f}  start-up")
    for position, text, spent in sorted(timings.events, key=lambda event: event[0]):
        figures = " ".join(f"{seconds * 1000:8.1f}" for seconds in spent or ())
        lines.append(f"{figures:17}  {'  ' * (len(position) - 1)}{text}")
    wall, cpu = time.perf_counter() - timings.started, system.cpu_seconds()
    lines.append(f"{wall * 1000:8.1f} {cpu * 1000:8.1f}  total")
    timings.is_on = False
    with contextlib.suppress(OSError):
        os.write(2, os.fsencode("".join(f"{line}\n" for line in lines)))
