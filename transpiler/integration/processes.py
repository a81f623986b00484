"""Starts the compiler as the build would have: same descriptors, signals and exit status."""

from __future__ import annotations

import contextlib
import os
import signal
from collections.abc import Sequence
from typing import NoReturn

from ..base.errors import SetupError

# Python ignores these, and a child would inherit that.
_IGNORED = (signal.SIGPIPE, signal.SIGXFSZ)
_ENDING = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
_SIGNALLED = 128


class Stopped(BaseException):
    """The build asked the launcher to end."""

    def __init__(self, number: int) -> None:
        self.number = number


def unwind_on_signals() -> None:
    def stop(number: int, _: object) -> None:
        raise Stopped(number)

    for number in _ENDING:
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, stop)


def end_by(number: int) -> int:
    """Make and Ninja tell a command that was interrupted from one that failed."""
    signal.signal(number, signal.SIG_DFL)
    os.kill(os.getpid(), number)
    return _SIGNALLED + number


def become(words: Sequence[str]) -> NoReturn:
    for number in _IGNORED:
        signal.signal(number, signal.SIG_DFL)
    try:
        os.execvp(words[0], list(words))
    except (OSError, ValueError) as error:
        raise _failure(words[0], error) from None


def run(words: list[str]) -> int:
    # A signal waits until there is a child to hand it to.
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, _ENDING)
    try:
        child = os.posix_spawnp(words[0], words, os.environ, setsigdef=_IGNORED, setsigmask=mask)
    except (OSError, ValueError) as error:
        raise _failure(words[0], error) from None
    try:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    except Stopped as stopped:
        with contextlib.suppress(ChildProcessError):  # It may have ended just before.
            if os.waitpid(child, os.WNOHANG) == (0, 0):
                os.kill(child, stopped.number)
                os.waitpid(child, 0)
        raise
    return status if status >= 0 else _SIGNALLED - status


def _failure(program: str, error: Exception) -> Exception:
    reason = error.strerror if isinstance(error, OSError) else "it is not a file name"
    return SetupError(f"cannot run the compiler '{program}': {reason}")
