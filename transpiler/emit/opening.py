"""What every output has, whether or not anything in it was lowered."""

import os

from ..base.macros import FEATURE_TEST
from ..syntax.literals import string_literal

BOM = "\xef\xbb\xbf"


def opening(source: str) -> str:
    name, value = FEATURE_TEST
    return f"{BOM * source.startswith(BOM)}#ifndef {name}\n#define {name} {value}\n#endif\n"


def quoted_name(path: str) -> str:
    """For `#line`."""
    return string_literal(os.fsencode(path).decode("latin-1"))


def absolute_spelling(path: str) -> str:
    """For `#include`. Links are left alone, unless a `..` may step out of one."""
    folder, name = os.path.split(path)
    folder = (
        os.path.realpath(folder) if os.pardir in folder.split(os.sep) else os.path.abspath(folder)
    )
    return f'"{os.fsencode(os.path.join(folder, name)).decode("latin-1")}"'
