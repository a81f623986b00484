"""Hands one file at a time to the worker's process, and starts that anew when it has died."""

from __future__ import annotations

import contextlib
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from typing import NamedTuple

from ..base.isolation import crash
from ..base.system import kill_group
from ..rewrite.unit_view import View
from .build_commands import BuildCommand

_MOST_SECONDS = 300


class Task(NamedTuple):
    """`texts` are those of the open files, by real path. `sources` were in the unit last time."""

    path: str
    command: BuildCommand
    texts: dict[str, bytes]
    sources: list[str]
    takes_shortcuts: bool = True


class Worker:
    def __init__(self, folder: str) -> None:
        self._folder = folder
        self._is_closed = False
        self._process = self._start()

    def submit(self, task: Task, receive: Callable[[View], None]) -> None:
        """`receive` is called from another thread. No other task may come before that."""

        def run() -> None:
            # The process may have died before this task, or of a shortcut.
            view = self._run(task) or self._run(task._replace(takes_shortcuts=False))
            receive(view or View(is_changed=True, errors=list(crash().diagnostics)))

        threading.Thread(target=run, daemon=True).start()

    def close(self) -> None:
        self._is_closed = True
        _end(self._process)

    def _start(self) -> subprocess.Popen[bytes]:
        words = [sys.executable, "-P", "-m", f"{__package__}.worker", self._folder]
        return subprocess.Popen(
            words, stdin=subprocess.PIPE, stdout=subprocess.PIPE, process_group=0
        )

    def _run(self, task: Task) -> View | None:
        if self._process.poll() is not None and not self._is_closed:
            self._process = self._start()
        process = self._process
        assert process.stdin and process.stdout
        limit = threading.Timer(_MOST_SECONDS, kill_group, [process])
        limit.daemon = True
        limit.start()
        try:
            with contextlib.suppress(OSError, EOFError, pickle.UnpicklingError):
                pickle.dump(task, process.stdin)
                process.stdin.flush()
                view: View = pickle.load(process.stdout)
                return view
            _end(process)
            return None
        finally:
            limit.cancel()


def _end(process: subprocess.Popen[bytes]) -> None:
    kill_group(process)
    process.wait()
