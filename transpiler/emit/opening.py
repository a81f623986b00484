"""What every output has, whether or not anything in it was lowered."""

import os

from ..base.macros import FEATURE_TEST
from ..base.paths import from_path

BOM = "\xef\xbb\xbf"


def opening(source: str) -> str:
    name, value = FEATURE_TEST
    mark = BOM if source.startswith(BOM) else ""
    return f"{mark}#ifndef {name}\n#define {name} {value}\n#endif\n"


def absolute_spelling(path: str) -> str:
    """For `#include`. Links are left alone, unless a `..` may step out of one."""
    folder, name = os.path.split(path)
    folder = (
        os.path.realpath(folder) if os.pardir in folder.split(os.sep) else os.path.abspath(folder)
    )
    return f'"{from_path(os.path.join(folder, name))}"'
