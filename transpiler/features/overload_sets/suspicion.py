"""A quick look at text for the name of an overloaded function that stands uncalled."""

from __future__ import annotations

import re

from ..suspicion import AFTER_A_TYPE, statement_so_far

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


def has_bare_overloads(code: str) -> bool:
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
            r"[(:]\s*[*&][^()]*\)\s*\([^()]*\)[^(),]*\Z", statement_so_far(code, use.start())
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
        before = statement_so_far(code, found.start())
        if not re.search(rf"{AFTER_A_TYPE}\Z", before[-40:]):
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
