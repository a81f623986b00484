"""The commands of CMake's synthetic targets, which compile a module again for one of its users."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Sequence


def options_for(description: str, words: Sequence[str]) -> list[str] | None:
    """The launcher's options for the source of a command. None if it is to run as it is.

    Each line of the description has a source and its options, with tabs between them.
    """
    if "--" in words or "-E" in words:  # The command only scans for imports.
        return None
    with contextlib.suppress(OSError), open(description, "rb") as file:
        for line in os.fsdecode(file.read()).splitlines():
            source, *options = line.split("\t")
            if os.path.normpath(source) == os.path.abspath(words[-1]):
                return options
    return None
