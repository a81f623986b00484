"""P2825: `declcall`."""

from __future__ import annotations

from ...base.errors import LowerError
from ..feature import Feature

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ...engine.lowering import Lowering
    from ...engine.unit import Unit
    from ...source.expanded import Expanded
    from ..feature import Starter


class Declcall(Feature):
    name = description = "declcall"
    keywords = ("declcall",)

    def find(self, expanded: Expanded, keywords: Sequence[str]) -> Starter | None:
        from ...source.origins import Origins
        from .syntax import find_keywords

        def start(unit: Unit) -> Lowering:
            from .lowering import DeclcallLowering  # After an edit, libclang is parsing by now.

            return DeclcallLowering(unit, found)

        found = list(find_keywords(expanded.text, "|".join(keywords)))
        # Clang would not survive such an operand.
        if deep := next((each for each in found if each.is_too_deep), None):
            raise LowerError(Origins(expanded).diagnostic(deep.start, deep.problem or ""))
        return start if found else None
