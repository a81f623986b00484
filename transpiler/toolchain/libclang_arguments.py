"""Translates the user's flags for libclang. A flag that is not listed here never reaches it."""

from __future__ import annotations

import re
from collections.abc import Sequence

from .options import Option
from .search_path import search_arguments
from .target import target_arguments
from .verbose_log import VerboseLog

_SHARED = re.compile(
    r"""-std=(c|gnu)\+\+(98|03|0x|11|1y|14|1z|17|2a|20|2b|23|2c|26) | -O[0-3sgz]?
    | -pthread | -trigraphs | -ffreestanding | -fno-builtin(-\w+)?
    | -f(no-)?(exceptions|rtti|signed-char|unsigned-char|short-wchar|short-enums|char8_t
        |access-control|operator-names|gnu-keywords|asm|dollars-in-identifiers|ms-extensions
        |sized-deallocation|aligned-new|fast-math|finite-math-only|math-errno|pack-struct)
    | -f(template-depth|constexpr-depth|pack-struct)=\d+""",
    re.VERBOSE,
)
_CLANG_ONLY = re.compile(
    r"""-f(no-)?(blocks|declspec|cxx-exceptions|aligned-allocation|experimental-library
        |ms-compatibility)
    | -f(bracket-depth|constexpr-steps|operator-arrow-depth)=\d+
    | -flax-vector-conversions=(none|integer|all)""",
    re.VERBOSE,
)
_RESPELLED = (
    (r"-ansi", r"-std=c++98"),
    (r"-std=(c|gnu)\+\+(2[d-z7-9]|3\w)", r"-std=\1++26"),
    (r"-O(fast|[4-9]|\d\d+)", r"-O3"),
    (r"-ftemplate-depth-(\d+)", r"-ftemplate-depth=\1"),
    (r"-faligned-new=\d+", r"-faligned-new"),
)
_GCC_CONSTEXPR_LIMIT = re.compile(r"-fconstexpr-(?:ops|loop)-limit=(\d+)")
_GCC_DEFAULT_CONSTEXPR_OPERATIONS = 1 << 25
_MOST_CONSTEXPR_STEPS = (1 << 31) - 1


def libclang_arguments(
    options: Sequence[Option], log: VerboseLog, text: bytes, cwd: str
) -> tuple[str, ...]:
    """The arguments with which libclang sees the program that the user's compiler sees.

    Forced includes are left out: the preprocessed text names them.
    """
    arguments = ["-x", "c++", *target_arguments(options, log.target, text)]
    for option in options:
        if option.name in ("-D", "-U"):
            arguments += option._replace(via=None).words()
        elif _SHARED.fullmatch(option.name) or _CLANG_ONLY.fullmatch(option.name):
            arguments.append(option.name)
        else:
            matches = ((re.fullmatch(old, option.name), new) for old, new in _RESPELLED)
            arguments += [match.expand(new) for match, new in matches if match]
    if log.family == "gcc":
        arguments.append(f"-fconstexpr-steps={_constexpr_steps(options)}")
    # For Clang, glibc's fortified functions are overloads or macros that no cast can name.
    arguments.append("-U_FORTIFY_SOURCE")
    return (*arguments, *search_arguments(options, log, cwd))


def _constexpr_steps(options: Sequence[Option]) -> int:
    """Enough of Clang's steps for whatever GCC evaluates within its own limits."""
    matches = (_GCC_CONSTEXPR_LIMIT.fullmatch(option.name) for option in options)
    limits = [int(match[1]) for match in matches if match]
    return min(max([_GCC_DEFAULT_CONSTEXPR_OPERATIONS, *limits]), _MOST_CONSTEXPR_STEPS)
