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
_INITIALIZED = (
    r"\)(?:\s|const|noexcept|override|final|&)*(?:(?:->|requires)[^;{}=]*)?"
    r"=(?!=|\s*(?:0\s*[;,]|default|delete))"
)
_AFTER_A_TYPE = r"(?:\b(?!(?:return|else|do|throw|new)\b)\w+|(?<!-)>)[\s*&]*[\s*&]"
_DECLARATOR = rf"{_AFTER_A_TYPE}(?:\w+::)*(?:\w+|operator\s*\S+?)\s*\((?![*&])"
_DOT = r"\.(?<![\w)\]>.]\.)\s*(?:[A-Za-z_]\w*\b(?!\s*(?:=[^=]|\{))|\()"
_BEFORE_DOT = (
    r"(?:[-+*/%^&|~!=<(\[{,;?:]|\s>\s|\}\s|\b(?:(?:co_)?return|co_yield|throw|else|do)|\(void\)"
    r"|\b(?:if|while|for)\s*\((?:[^()]|\([^()]*\))*\))\s*\Z"
)
_BARE_NAME = (
    r"(?:[=(,<{]|return)\s*(&?)\s*((?:\w*::)*)"
    r"(operator\s*[^\w\s,;)]+?|~?[A-Za-z_]\w*)\s*(?=[;,)>}])"
)
# The overloaded functions of the standard library that are apt to be passed by name.
_STANDARD = (
    "abs acos asin atan atan2 cbrt ceil cos cosh erf exp exp2 fabs floor fmax fmin fmod hypot "
    "isfinite isinf isnan log log10 log2 lround pow round sin sinh sqrt tan tanh trunc "
    "isalnum isalpha isdigit islower isspace isupper tolower toupper "
    "begin clamp end gcd lcm max min size stod stoi swap to_string"
)
_STANDARD_MEMBER = (
    r"&std::[\w:<>, ]+::(?:append|assign|at|begin|end|erase|find|insert|push_back|resize)\s*[;,]"
)


def may_hold_a_keyword(text: str) -> bool:
    return "declcall" in text or "__builtin_calltarget" in text


def extensions_in(text: str, names: Iterable[str] = EXTENSIONS) -> frozenset[str]:
    code = re.sub(_NOT_CODE, " ", text)
    signs = {
        REPLACEMENT_FUNCTIONS: _has_replacement,
        OVERLOAD_SETS: _has_bare_overloads,
        UNIFIED_CALL: _has_leading_dot,
    }
    return frozenset(name for name in names if signs[name](code))


def _before(code: str, offset: int) -> str:
    """The statement so far."""
    window = code[max(offset - 400, 0) : offset]
    return window[max(map(window.rfind, ";{}")) + 1 :]


def _has_replacement(code: str) -> bool:
    marks = re.finditer(_INITIALIZED, code)
    return any(re.search(_DECLARATOR, _before(code, mark.start())) for mark in marks)


def _has_leading_dot(code: str) -> bool:
    dots = (dot.start() for dot in re.finditer(_DOT, code))
    return any(re.search(_BEFORE_DOT, code[max(dot - 80, 0) : dot]) for dot in dots)


def _has_bare_overloads(code: str) -> bool:
    if re.search(_STANDARD_MEMBER, code):
        return True
    called = set(re.findall(r"\b(\w+)\s*\(", code))
    verdicts: dict[tuple[str, bool], bool] = {}
    for use in re.finditer(_BARE_NAME, code):
        address, qualifier, name = use.groups()
        if address and qualifier.endswith(f"{name.lstrip('~')}::"):
            return True
        if qualifier in ("std::", "::std::"):
            is_suspect = name in _STANDARD.split()
        elif name.startswith("operator") and not name.isidentifier():
            is_suspect = not qualifier
        elif is_suspect := name in called:
            key = (name, bool(qualifier))
            if key not in verdicts:
                verdicts[key] = _is_overloaded(code, *key)
            is_suspect = verdicts[key]
        if is_suspect and not re.search(
            r"[(:]\s*[*&][^()]*\)\s*\([^()]*\)[^(),]*\Z", _before(code, use.start())
        ):
            return True
    return False


def _is_overloaded(code: str, name: str, is_qualified: bool) -> bool:
    """Whether it is declared as two functions or as a template, and never as a variable."""
    signatures = set()
    for found in re.finditer(rf"{name}\b\s*(?:\(([^(){{}};]*)\)\s*(const|&)?)?", code):
        before = _before(code, found.start())
        if not re.search(rf"{_AFTER_A_TYPE}\Z", before[-40:]):
            continue
        if found[1] is None and not is_qualified and not code.startswith("(", found.end()):
            return False
        types = re.sub(r"(?<=[\w*&>])[\s*&]\w+\s*(?=[,=]|\Z)|=[^,]*", "", found[1] or "")
        signatures.add((re.sub(r"\W", "", types), found[2]))
        if re.search(r"\btemplate\s*<", before):
            signatures.add(("", "template"))
    return len(signatures) > 1
