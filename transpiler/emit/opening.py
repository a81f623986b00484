"""What every output has, whether or not anything in it was lowered."""

from ..base.macros import FEATURE_TEST, use_of

BOM = "\xef\xbb\xbf"


def opening(source: str) -> str:
    name, value = FEATURE_TEST
    mark = BOM if source.startswith(BOM) else ""
    definition = f"#define {name} {value}\n"
    return (
        f"{mark}#ifndef {name}\n"
        "#ifdef __clang__\n"
        "#pragma clang diagnostic push\n"
        '#pragma clang diagnostic ignored "-Wreserved-id-macro"\n'
        f"{definition}"
        "#pragma clang diagnostic pop\n"
        f"#else\n{definition}#endif\n"
        "#endif\n"
        f"{use_of([name])}"
    )
