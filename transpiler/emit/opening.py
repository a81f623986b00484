"""What every output has, whether or not anything in it was lowered."""

from ..base.macros import FEATURE_TEST

BOM = "\xef\xbb\xbf"


def opening(source: str) -> str:
    name, value = FEATURE_TEST
    mark = BOM if source.startswith(BOM) else ""
    return f"{mark}#ifndef {name}\n#define {name} {value}\n#endif\n"
