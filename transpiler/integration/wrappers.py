"""Tells the compiler from the programs ahead of it, as in `env A=1 ccache g++ -c a.cpp`."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence

from ..base.paths import find_program

_COMPILER = (
    r"(?i)(.*-)?(g\+\+|c\+\+|gcc|cc|clang\+\+|clang|cl|icpx|icpc|nvcc|em\+\+)"
    r"(-[\d.]+|-posix|-win32)*(\.exe)?"
)
# They only store or ship a compilation, so the preprocessor run of a lowering goes without them.
_TRANSPARENT = ("ccache", "sccache", "buildcache", "distcc", "icecc", "declcall-launch")


def program_length(words: Sequence[str]) -> int:
    """How many of `words` lead up to the compiler's first argument."""
    for index, word in enumerate(words):
        if word in ("-c", "-o", "-x"):
            break
        is_named = re.fullmatch(_COMPILER, os.path.basename(word)) and "=" not in word
        if is_named and (index == 0 or find_program(word)):
            return index + 1
    others = (i for i, word in enumerate(words) if i and not _is_wrapper_word(word))
    return next(others, len(words))


def compiler_of(program: Sequence[str]) -> list[str]:
    """The command that preprocesses as `program` would. An unknown wrapper stays: `zig c++`."""
    *wrappers, compiler = program
    settings = [word for word in wrappers if re.match(r"[A-Za-z_]\w*=", word)]
    kept: list[str] = []
    if not any(word.startswith("-") for word in wrappers):
        kept = [word for word in wrappers if word not in settings]
        kept = [word for word in kept if os.path.basename(word) not in (*_TRANSPARENT, "env")]
    return [*(["env", *settings] if settings else []), *kept, compiler]


def _is_wrapper_word(word: str) -> bool:
    return bool(re.match(r"[A-Za-z_]\w*=", word)) or (
        not re.search(r"\.(c\w*|c\+\+|C|h\w*|o|a|so[.\d]*)$", word) and bool(find_program(word))
    )
