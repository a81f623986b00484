"""A quick look at text, also as it was written, for signs of new syntax.

A false alarm costs only time. An extension that is not enabled and goes unnoticed here is left to
the compiler, whose error then does not name the flag.
"""

from __future__ import annotations

import re

from ..extensions import EXTENSIONS, OVERLOAD_SETS, REPLACEMENT_FUNCTIONS, UNIFIED_CALL

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

_NOT_CODE = r'//.*|/\*(?s:.*?)\*/|"(?:[^"\\\n]|\\.)*"'
_INITIALIZED = r"\)(?:\s|const|noexcept|override|final|&)*(?:(?:->|requires)[^;{}=]*)?=(?!=|\s*(?:0\s*[;,]|default|delete))"
_DECLARATOR = r"(?:(?<!\w)(?!return|else|do\b)\w+[\s*&]+|>[\s*&]*?\s[*&]*)(?:\w+::)*(?:\w+|operator\s*\S+?)\s*\((?![*&])[^;{}]*\Z"
_DOT = r"\.(?<![\w)\]>.]\.)\s*(?:[A-Za-z_]\w*\b(?!\s*(?:=[^=]|\{))|\()"
_BEFORE_DOT = r"(?:[-+*/%^&|~!=<(\[{,;?:]|\breturn)\s*\Z"


def may_hold_new_syntax(text: str, is_project: bool) -> bool:
    if "declcall" in text or "__builtin_calltarget" in text:
        return True
    return is_project and bool(extensions_in(text))


def extensions_in(text: str, names: Iterable[str] = EXTENSIONS) -> frozenset[str]:
    code = re.sub(_NOT_CODE, " ", text)
    signs = {
        REPLACEMENT_FUNCTIONS: _has_replacement,
        OVERLOAD_SETS: lambda code: False,
        UNIFIED_CALL: _has_leading_dot,
    }
    return frozenset(name for name in names if signs[name](code))


def _before(code: str, offset: int) -> str:
    window = code[max(offset - 400, 0) : offset]
    return window[max(map(window.rfind, ";{}"), default=0) + 1 :]


def _has_replacement(code: str) -> bool:
    marks = re.finditer(_INITIALIZED, code)
    return any(re.search(_DECLARATOR, _before(code, mark.start())) for mark in marks)


def _has_leading_dot(code: str) -> bool:
    dots = (dot.start() for dot in re.finditer(_DOT, code))
    return any(re.search(_BEFORE_DOT, code[max(dot - 80, 0) : dot]) for dot in dots)
