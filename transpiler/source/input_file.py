"""Checks on the input file that come before anything reads it as C++."""

from __future__ import annotations

import os
import re
import stat

from ..base.errors import LowerError, SetupError
from ..base.workspace import WORKSPACE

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
        if WORKSPACE.is_file(path):
            WORKSPACE.read(path, 0)
            return
        is_folder = stat.S_ISDIR(os.stat(path).st_mode)
        reason = "it is a directory" if is_folder else "it is not a regular file"
    except OSError as error:
        reason = error.strerror or str(error)
    except ValueError:
        reason = "it is not a file name"
    raise SetupError(f"cannot read '{path}': {reason}")


def check_contents(path: str) -> None:
    """Raise LowerError for a file that is too large, or in an encoding that we do not read."""
    size_in_bytes, head = WORKSPACE.size(path), WORKSPACE.read(path, 4)
    if size_in_bytes > MAX_INPUT_MIB << 20:
        message = (
            f"the file is too large: its size is {size_in_bytes} bytes, "
            f"and the limit is {MAX_INPUT_MIB} MiB"
        )
        raise LowerError.about_file(path, message)
    for encoding, pattern in _WIDE_ENCODINGS:
        if re.match(pattern, head):
            message = f"the file is encoded in {encoding}, which is not supported; save it as UTF-8"
            raise LowerError.about_file(path, message)
