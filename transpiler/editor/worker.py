"""The process that lowers for the server, so that a crash of libclang costs one result."""

from __future__ import annotations

import os
import pickle
import queue
import shutil
import sys
import tempfile
import threading
from typing import IO

from ..base.diagnostics import Diagnostic
from ..base.errors import LowerError
from ..base.macros import FEATURE_TEST
from ..base.workspace import WORKSPACE
from ..cache.store import Store
from ..driver.view import View, plain_view, view_of
from ..toolchain.compiler import Toolchain
from ..toolchain.mirror import Mirror
from .tasks import Task


def main(folder: str) -> None:
    """Reads tasks from standard input, and ends with it even in the middle of a task."""
    results = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    tasks: queue.SimpleQueue[Task] = queue.SimpleQueue()
    threading.Thread(target=_receive, args=(sys.stdin.buffer, tasks, folder), daemon=True).start()
    mirror, store = Mirror(tempfile.mkdtemp(dir=folder)), Store.open(True)
    while True:
        task = tasks.get()
        try:
            view = _view(task, mirror, store)
        except LowerError as error:
            view = View(errors=list(error.diagnostics))
        except Exception as error:
            message = f"internal error in declcall-lower: {type(error).__name__}: {error}"
            view = View(is_changed=True, errors=[Diagnostic(message)])
        pickle.dump(view, results)
        results.flush()


def _receive(stream: IO[bytes], tasks: queue.SimpleQueue[Task], folder: str) -> None:
    try:
        while True:
            tasks.put(pickle.load(stream))
    finally:  # The server kills this process when it can clean up itself.
        shutil.rmtree(folder, ignore_errors=True)
        os._exit(0)


def _view(task: Task, mirror: Mirror, store: Store | None) -> View:
    command = task.command
    toolchain = Toolchain.create(command.compiler, [*command.flags, *command.added], command.cwd)
    unsaved = {path: text for path, text in task.texts.items() if text != _on_disk(path)}
    for path, text in unsaved.items():
        WORKSPACE.hold(path, text)
    try:
        if not command.enable and (plain := plain_view(toolchain, task.path)):
            return plain
        preprocessing = None
        if unsaved:
            defines = ["=".join(FEATURE_TEST)]
            preprocessing = mirror.start_preprocessing(
                toolchain, task.path, defines, unsaved, task.sources
            )
        view = view_of(
            toolchain, task.path, command.enable, store, preprocessing, task.takes_shortcuts
        )
        view.unsaved = sorted(unsaved.keys() & map(os.path.realpath, view.sources))
        return view
    finally:
        for path in unsaved:
            WORKSPACE.release(path)


def _on_disk(path: str) -> bytes | None:
    try:
        return WORKSPACE.read(path)
    except OSError:
        return None


if __name__ == "__main__":
    main(sys.argv[1])
