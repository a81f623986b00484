"""Starts the compiler as the build would have: same descriptors, signals and exit status."""

from __future__ import annotations

import signal
from collections.abc import Sequence
from typing import NoReturn

from ..base import system
from ..base.errors import SetupError

Stopped = system.Stopped
_SIGNALLED = 128


def unwind_on_signals() -> None:
    def stop(number: int, _: object) -> None:
        raise Stopped(number)

    for number in system.ending_signals():
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, stop)


def end_by(number: int) -> int:
    """Make and Ninja tell a command that was interrupted from one that failed."""
    system.raise_by_default(number)
    return _SIGNALLED + number


def become(words: Sequence[str]) -> NoReturn:
    try:
        system.become(words)
    except (OSError, ValueError) as error:
        raise _failure(words[0], error) from None


def run(words: list[str]) -> int:
    try:
        status = system.run(words)
    except (OSError, ValueError) as error:
        raise _failure(words[0], error) from None
    return status if status >= 0 else _SIGNALLED - status


def _failure(program: str, error: Exception) -> Exception:
    reason = error.strerror if isinstance(error, OSError) else "it is not a file name"
    return SetupError(f"cannot run the compiler '{program}': {reason}")
