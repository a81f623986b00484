"""Whether this process is one of our commands or a program that calls the API, and how it ends."""

from __future__ import annotations

import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import NoReturn

is_command = False


def exit_at_once(status: int) -> NoReturn:
    """Taking the modules apart would be a good part of a run."""
    try:
        for stream in filter(None, (sys.stdout, sys.stderr)):
            stream.flush()
    except OSError:
        sys.exit(status)  # Python reports the stream.
    os._exit(status)
