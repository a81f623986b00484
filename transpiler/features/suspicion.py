"""What the features' quick looks at text have in common. They use no lexer, to cost little."""

from __future__ import annotations

import functools
import re

# In more code than this, some name always looks suspect, and a look by Clang is dear.
SMALL_UNIT = 1 << 16
AFTER_A_TYPE = r"(?:\b(?!(?:return|else|do|throw|new)\b)\w+|(?<!-)>)[\s*&]*[\s*&]"
_NOT_CODE = r'//.*|#\s*include.*|/\*(?s:.*?)\*/|"(?:[^"\\\n]|\\.)*"'


@functools.lru_cache(maxsize=1)
def code_of(text: str) -> str:
    """Without comments, strings and includes."""
    return re.sub(_NOT_CODE, " ", text)


def statement_so_far(code: str, offset: int) -> str:
    window = code[max(offset - 400, 0) : offset]
    return window[max(map(window.rfind, ";{}")) + 1 :]
