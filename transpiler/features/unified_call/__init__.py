"""P0301: unified call syntax."""

from __future__ import annotations

import re

from ..feature import Feature
from ..suspicion import code_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ...source.expanded import Expanded
    from ..feature import Starter

_DOT = r"\.(?<![\w)\]>.]\.)\s*(?:[A-Za-z_]\w*\b(?!\s*(?:=[^=]|\{))|\()"
_BEFORE_DOT = (
    r"(?:[-+*/%^&|~!=<(\[{,;?:]|\s>\s|\}\s|\b(?:(?:co_)?return|co_yield|throw|else|do)|\(void\)"
    r"|\b(?:if|while|for)\s*\((?:[^()]|\([^()]*\))*\))\s*\Z"
)


class UnifiedCall(Feature):
    name = "unified-call"
    description = "a unified call"

    def is_suspected(self, files: Sequence[str]) -> bool:
        code = code_of("\n".join(files))
        dots = (dot.start() for dot in re.finditer(_DOT, code))
        return any(re.search(_BEFORE_DOT, code[max(dot - 80, 0) : dot]) for dot in dots)

    def is_used(self, files: Sequence[str]) -> bool:
        for text in (text for text in files if self.is_suspected([text])):
            from ...syntax.tokens import Tokens
            from .syntax import find_dots

            if any(dot.is_certain for dot in find_dots(Tokens(text))):
                return True
        return False

    def find(self, expanded: Expanded, keywords: Sequence[str]) -> Starter | None:
        from .syntax import find_dots

        if not (dots := list(find_dots(expanded.tokens))):
            return None
        from .lowering import UnifiedCallLowering

        return lambda unit: UnifiedCallLowering(unit, dots)
