"""What every output has, whether or not anything in it was lowered."""

from ..base.macros import FEATURE_TEST, use_of

BOM = "\xef\xbb\xbf"


def opening(source: str) -> str:
    name, value = FEATURE_TEST
    mark = BOM if source.startswith(BOM) else ""
    return (
        f"{mark}#ifndef {name}\n"
        "#pragma GCC diagnostic push\n"
        "#ifdef __clang__\n"
        '#pragma GCC diagnostic ignored "-Wreserved-id-macro"\n'
        "#endif\n"
        f"#define {name} {value}\n"
        "#pragma GCC diagnostic pop\n"
        "#endif\n"
        f"{use_of([name])}"
    )
