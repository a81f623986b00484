"""P2826: replacement functions."""

from __future__ import annotations

import re

from ..feature import Feature
from ..suspicion import AFTER_A_TYPE, code_of, statement_so_far

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ...source.expanded import Expanded
    from ..feature import Starter

_INITIALIZED = (
    r"\)(?:\s|const|noexcept|override|final|&)*(?:(?:->|requires)[^;{}=]*)?"
    r"=(?!=|\s*(?:0\s*[;,]|default|delete))"
)
_DECLARATOR = rf"{AFTER_A_TYPE}(?:\w+::)*(?:\w+|operator\s*\S+?)\s*\((?![*&])"


class ReplacementFunctions(Feature):
    name = "replacement-functions"
    description = "a replacement function"
    keywords = ("__builtin_calltarget",)

    def is_suspected(self, files: Sequence[str]) -> bool:
        code = code_of("\n".join(files))
        heads = (statement_so_far(code, mark.start()) for mark in re.finditer(_INITIALIZED, code))
        return any(re.search(_DECLARATOR, head) for head in heads)

    def is_used(self, files: Sequence[str]) -> bool:
        for text in (text for text in files if self.is_suspected([text])):
            from ...syntax.tokens import Tokens
            from .syntax import find_replacements

            if any(find_replacements(Tokens(text))):
                return True
        return False

    def find(self, expanded: Expanded, keywords: Sequence[str]) -> Starter | None:
        from .syntax import find_replacements

        if not (heads := list(find_replacements(expanded.tokens))):
            return None
        from .lowering import ReplacementLowering

        return lambda unit: ReplacementLowering(unit, heads)
