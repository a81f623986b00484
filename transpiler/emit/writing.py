"""Writes a file whole or not at all, and never over one of the user's sources."""

from __future__ import annotations

import contextlib
import errno
import os
import re
import stat
from collections.abc import Iterable

from ..base.errors import SetupError
from ..base.paths import is_same_file

# These may lead to a regular file, but one that the shell has opened and we must not replace.
_DESCRIPTOR = r"/dev/std(out|err)|(/dev|/proc/[^/]+)/fd/\d+"


class Destination:
    """A place to write to, checked on creation so that a bad one is found before the slow work.

    A symbolic link is written through. A device or a FIFO is written in place.
    """

    def __init__(self, path: str, input_path: str) -> None:
        self.path = path
        if not path or "\0" in path:
            raise SetupError(f"cannot write {path!r}: it is not a file name")
        if is_same_file(path, input_path):
            raise SetupError(f"cannot write '{path}': it is the input file '{input_path}'")
        self._target = os.path.realpath(path)
        try:
            self._is_stream = self._inspect()
        except OSError as error:
            raise self._failure(error) from None

    @property
    def folder(self) -> str | None:
        """Where a compiler will find the file, or None for a stream."""
        return None if self._is_stream else os.path.realpath(os.path.dirname(self.path))

    def holds_a_file(self) -> bool:
        return not self._is_stream and os.path.isfile(self._target)

    def write(self, data: bytes, sources: Iterable[str]) -> None:
        """Write `data`, unless that would overwrite one of `sources`."""
        if self.holds_a_file() and self._is_among(sources):
            raise SetupError(f"cannot write '{self.path}': the input includes it")
        try:
            if self._is_stream:
                with open(self.path, "ab") as stream:
                    stream.write(data)
            else:
                self._replace(data)
        except OSError as error:
            self.discard()
            raise self._failure(error) from None

    def discard(self) -> None:
        """Remove what was written earlier, so that a build cannot take it for current."""
        if self.holds_a_file():
            with contextlib.suppress(OSError):
                os.unlink(self._target)

    def _is_among(self, sources: Iterable[str]) -> bool:
        own = os.stat(self._target)
        for source in sources:
            with contextlib.suppress(OSError, ValueError):
                if os.path.samestat(own, os.stat(source)):
                    return True
        return False

    def _inspect(self) -> bool:
        """Raise OSError unless writing can succeed. Return whether the path is a stream."""
        try:
            mode = os.stat(self.path).st_mode
        except FileNotFoundError:
            if self.path.endswith(os.sep):
                raise
        else:
            if stat.S_ISDIR(mode):
                raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
            if not os.access(self.path, os.W_OK):
                raise OSError(errno.EACCES, os.strerror(errno.EACCES))
            if not stat.S_ISREG(mode) or _is_descriptor(os.path.abspath(self.path)):
                return True
        trial = self._temporary_name()
        open(trial, "xb").close()
        os.unlink(trial)
        return False

    def _replace(self, data: bytes) -> None:
        temporary = self._temporary_name()
        try:
            with open(temporary, "xb") as file:
                file.write(data)
            os.replace(temporary, self._target)
        except BaseException:
            with contextlib.suppress(OSError):
                os.unlink(temporary)
            raise

    def _temporary_name(self) -> str:
        return os.path.join(os.path.dirname(self._target), f".declcall-{os.urandom(8).hex()}.tmp")

    def _failure(self, error: OSError) -> Exception:
        return SetupError(f"cannot write '{self.path}': {error.strerror}")


def _is_descriptor(path: str) -> bool:
    """The first test spares most runs the compilation of the pattern."""
    return path.startswith(("/dev/", "/proc/")) and bool(re.fullmatch(_DESCRIPTOR, path))
