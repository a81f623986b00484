"""A quick look at text, also as it was written, for signs of new syntax.

A false alarm costs only time. An extension that is not enabled and goes unnoticed here is left to
the compiler, whose error then does not name the flag.
"""

from __future__ import annotations

import re

from .registry import EXTENSIONS, OVERLOAD_SETS, REPLACEMENT_FUNCTIONS, UNIFIED_CALL

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence

# In more code than this, some name always looks overloaded, and a look by clang is dear.
SMALL_UNIT = 1 << 16
_NOT_CODE = r'//.*|#\s*include.*|/\*(?s:.*?)\*/|"(?:[^"\\\n]|\\.)*"'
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
    r"(operator\s*[-+*/%^&|~!=<>]++|~?[A-Za-z_]\w*)\s*(?=[;,>}]|\)(?!\s*\())"
)
# What tells a function's parameters from the arguments of a variable's constructor.
_A_TYPE = r"\A\s*\Z|\w[\s*&]+\w|[*&]\s*(?:,|\Z)|\b(?:[A-Z]|std::|int|long|char|bool|float|double)"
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


def bare_names_in(texts: Sequence[str]) -> bool:
    """For the files of a unit, the main one first. Of a large unit, only that one is read."""
    is_small = sum(map(len, texts)) <= SMALL_UNIT
    return bool(extensions_in("\n".join(texts if is_small else texts[:1]), [OVERLOAD_SETS]))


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
    verdicts: dict[tuple[str, str, bool], bool] = {}
    for use in re.finditer(_BARE_NAME, code):
        address, qualifier, name = use.groups()
        if address and qualifier.endswith(f"{name.lstrip('~')}::"):
            return True
        if qualifier in ("std::", "::std::"):
            is_suspect = name in _STANDARD.split()
        elif name.startswith("operator") and not name.isidentifier():
            is_suspect = not qualifier
        elif is_suspect := name in called:
            key = (name, qualifier, bool(address))
            if key not in verdicts:
                verdicts[key] = _is_overloaded(code, *key)
            is_suspect = verdicts[key]
        if is_suspect and not re.search(
            r"[(:]\s*[*&][^()]*\)\s*\([^()]*\)[^(),]*\Z", _before(code, use.start())
        ):
            return True
    return False


def _is_overloaded(code: str, name: str, qualifier: str, is_address: bool) -> bool:
    """Whether it is declared as two functions or as a template, and never as anything else."""
    scope = qualifier.split("::")[-2] if qualifier else ""
    if scope and re.search(rf"enum\s+(?:class\s+|struct\s+)?{scope}\b", code):
        return False
    signatures = set()
    for found in re.finditer(rf"{name}\b\s*(?:\(([^(){{}};]*)\)\s*(const|&)?(\s*\{{)?)?", code):
        before = _before(code, found.start())
        if not re.search(rf"{_AFTER_A_TYPE}\Z", before[-40:]):
            continue
        if found[1] is None:
            is_function = code.startswith("(", found.end())
        else:
            is_function = bool(found[3] or re.search(_A_TYPE, found[1]))
        if not is_function:
            if not (qualifier and is_address):
                return False
            continue
        types = re.sub(r"(?<=[\w*&>])[\s*&]\w+\s*(?=[,=]|\Z)|=[^,]*", "", found[1] or "")
        signatures.add((re.sub(r"\W", "", types), found[2]))
        if re.search(r"\btemplate\s*<", before):
            signatures.add(("", "template"))
    return len(signatures) > 1
