"""What the launcher notes beside a compiled module file: the source and flags that it came from."""

from __future__ import annotations

import contextlib
import os
from typing import NamedTuple

from .module_map import OPEN_SUFFIX

SUFFIX = ".declcall"
_NOT_LOWERED = "-"
_FORMAT = "declcall-lower module record 1"


class Record(NamedTuple):
    """`digest` is of the source's bytes, as they were compiled."""

    cwd: str
    path: str
    digest: str
    # None if the source was compiled as it is, with no `__cpp_declcall`.
    enable: tuple[str, ...] | None
    compiler: tuple[str, ...]
    flags: tuple[str, ...]

    def write(self, compiled: str, is_open: bool) -> None:
        """A record that is up to date is left alone. Raises `OSError`."""
        if self != Record.read(compiled):
            enable = _NOT_LOWERED if self.enable is None else " ".join(self.enable)
            head = (_FORMAT, self.cwd, self.path, self.digest, enable)
            words = (*head, str(len(self.compiler)), *self.compiler, *self.flags)
            temporary = f"{compiled}{SUFFIX}.{os.getpid()}"
            with open(temporary, "wb") as file:
                file.write(os.fsencode("".join(f"{word}\0" for word in words)))
            os.replace(temporary, compiled + SUFFIX)
        if is_open:
            open(compiled + OPEN_SUFFIX, "ab").close()
        else:
            with contextlib.suppress(FileNotFoundError):
                os.unlink(compiled + OPEN_SUFFIX)

    @classmethod
    def read(cls, compiled: str) -> Record | None:
        try:
            with open(compiled + SUFFIX, "rb") as file:
                form, cwd, path, digest, enable, count, *words, _ = os.fsdecode(file.read()).split(
                    "\0"
                )
            compiler, flags = tuple(words[: int(count)]), tuple(words[int(count) :])
        except (OSError, ValueError):
            return None
        names = None if enable == _NOT_LOWERED else tuple(enable.split())
        record = cls(cwd, path, digest, names, compiler, flags)
        return record if form == _FORMAT else None
