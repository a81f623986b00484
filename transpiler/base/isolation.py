"""Runs work that may crash in a process of its own, so that the command lives to tell of it.

A program that calls the API is not forked: it may have threads, and it would load libclang anew
for each file.
"""

from __future__ import annotations

import contextlib
import io
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable
from typing import NoReturn, TypeVar

from . import process, system, timings
from .errors import InternalError, LowerError

T = TypeVar("T")


def run(work: Callable[[], T]) -> T:
    """Returns or raises what `work` does."""
    if not process.is_command:
        return work()
    (outcome, childs_outcome), (childs_lifeline, lifeline) = os.pipe(), os.pipe()
    child = system.fork()
    if child is None:
        for descriptor in (outcome, childs_outcome, childs_lifeline, lifeline):
            os.close(descriptor)
        return work()
    if child == 0:
        os.close(outcome)
        os.close(lifeline)
        _serve(work, childs_outcome, childs_lifeline)
    os.close(childs_outcome)
    os.close(childs_lifeline)
    try:
        with open(outcome, "rb") as pipe:
            data = pipe.read()
    finally:
        os.close(lifeline)
        status = system.wait_for_fork(child)
    try:
        stream = io.BytesIO(data)
        found: T | BaseException = pickle.load(stream)
        timings.events += pickle.load(stream)
    except (pickle.UnpicklingError, EOFError):
        raise crash(signal.strsignal(-status) if status < 0 else None) from None
    if isinstance(found, BaseException):
        raise found
    return found


def crash(cause: str | None = None) -> InternalError:
    detail = f" ({cause})" if cause else ""
    return InternalError(f"libclang crashed on this file{detail}, so no declcall was lowered")


def _serve(work: Callable[[], object], outcome: int, lifeline: int) -> NoReturn:
    try:
        timings.events.clear()  # The command has those so far, and gets the rest with the outcome.
        # Its handler cannot catch every crash, and prints the whole command line for the rest.
        os.putenv("LIBCLANG_DISABLE_CRASH_RECOVERY", "1")
        signal.signal(system.interrupting_signal(), _interrupt)
        watch = (lifeline, threading.get_ident())
        with contextlib.suppress(RuntimeError):
            threading.Thread(target=_interrupt_when_closed, args=watch, daemon=True).start()
        try:
            data = pickle.dumps(work())
        except BaseException as error:
            data = _pickled(error)
        with open(outcome, "wb", closefd=False) as pipe:  # The command reads until the exit.
            pipe.write(data + pickle.dumps(timings.events))
    finally:
        os._exit(0)


def _interrupt(*_: object) -> None:
    if sys.exception() is None:  # Ctrl-C reaches both processes, and has begun the cleanup.
        raise KeyboardInterrupt


def _interrupt_when_closed(lifeline: int, thread: int) -> None:
    """However the command ends, the work stops and cleans up."""
    os.read(lifeline, 1)
    system.interrupt(thread)


def _pickled(error: BaseException) -> bytes:
    """A traceback does not travel, so it goes as a note."""
    if not isinstance(error, LowerError):
        entry = error.__traceback__
        while entry:
            code = entry.tb_frame.f_code
            error.add_note(
                f'  File "{code.co_filename}", line {entry.tb_lineno}, in {code.co_name}'
            )
            entry = entry.tb_next
    try:
        data = pickle.dumps(error)
        pickle.loads(data)
    except Exception:
        return pickle.dumps(RuntimeError(f"{type(error).__name__}: {error}"))
    return data
