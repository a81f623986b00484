"""Checks on the input file that come before anything reads it as C++."""

from __future__ import annotations

import os
import re
import stat

from ..base.errors import LowerError, SetupError

MAX_INPUT_MIB = 32

# A byte order mark, or the null bytes of leading ASCII. UTF-32 is first: its marks start alike.
_WIDE_ENCODINGS = (
    ("UTF-32LE", rb"\xff\xfe\0\0|[^\0]\0\0\0"),
    ("UTF-32BE", rb"\0\0\xfe\xff|\0\0\0[^\0]"),
    ("UTF-16LE", rb"\xff\xfe|[^\0]\0[^\0]\0"),
    ("UTF-16BE", rb"\xfe\xff|\0[^\0]\0[^\0]"),
)


def check_readable(path: str) -> None:
    """Raise SetupError unless `path` is a regular file that we may read."""
    try:
        mode = os.stat(path).st_mode
        if stat.S_ISREG(mode):
            open(path, "rb").close()
            return
        reason = "it is a directory" if stat.S_ISDIR(mode) else "it is not a regular file"
    except OSError as error:
        reason = error.strerror or str(error)
    except ValueError:
        reason = "it is not a file name"
    raise SetupError(f"cannot read '{path}': {reason}")


def check_contents(path: str) -> None:
    """Raise LowerError for a file that is too large, or in an encoding that we do not read."""
    with open(path, "rb") as file:
        size_in_bytes = os.fstat(file.fileno()).st_size
        head = file.read(4)
    if size_in_bytes > MAX_INPUT_MIB << 20:
        message = (
            f"the file is too large: its size is {size_in_bytes} bytes, "
            f"and the limit is {MAX_INPUT_MIB} MiB"
        )
        raise _refusal(message, path)
    for encoding, pattern in _WIDE_ENCODINGS:
        if re.match(pattern, head):
            message = f"the file is encoded in {encoding}, which is not supported; save it as UTF-8"
            raise _refusal(message, path)


def _refusal(message: str, path: str) -> LowerError:
    from ..base.diagnostics import (
        Diagnostic,  # Slow to load, so not before the compiler runs.
        Location,
    )

    return LowerError(Diagnostic(message, Location(path, 1, 1)))
