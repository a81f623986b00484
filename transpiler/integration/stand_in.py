"""The files that the compiler reads in place of one source, and the flags that lead it to them."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterator

from ..base.copies import Copy
from ..driver.entry import PlainResult
from . import forced
from .command import Command, Input
from .scratch import Scratch


class StandIn:
    def __init__(self, source: Input, lowered: PlainResult, scratch: Scratch) -> None:
        """Writes the files."""
        self.source = source
        copies = [Copy(*each) for each in lowered.copies]
        self._is_overlay = any(copy.role == "overlay" for copy in copies)
        name = scratch.path_of(source)
        # What the command names.
        self.path = source.path if self._is_overlay else scratch.write(name, lowered.code)
        self.copies = {
            copy.name
            if copy.role == "resource"
            else scratch.write(os.path.join(os.path.dirname(name), copy.name), copy.text): copy
            for copy in copies
        }
        for path, original in (
            (self.path, source.path),
            *((p, c.original) for p, c in self.copies.items()),
        ):
            _date_as(original, path)

    def flags(self, command: Command) -> list[str]:
        """Those that take the place of the command's `forced.FLAGS`; none if these may stay."""
        if self._is_overlay:
            return [part for word in self._overlaid(command) for part in ("-Xclang", word)]
        if all(copy.role != "forced" for copy in self.copies.values()):
            return []
        return [
            word for name in forced.replaced(command, self.copies) for word in ("-include", name)
        ]

    def _overlaid(self, command: Command) -> Iterator[str]:
        for path, copy in self.copies.items():
            if copy.role == "preface":
                yield from ("-include", path)
            else:
                yield from ("-remap-file", f"{copy.original};{path}")
        # A precompiled header would have the original text.
        for name in command.forced_headers:
            yield from ("-include", name)


def _date_as(original: str, path: str) -> None:
    """For `__TIMESTAMP__`."""
    with contextlib.suppress(OSError):
        if not os.path.samefile(original, path):
            status = os.stat(original)
            os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))


def has_own_flags(lowered: PlainResult) -> bool:
    """Whether the source cannot share a command with another."""
    return any(Copy(*each).role in ("overlay", "forced") for each in lowered.copies)
