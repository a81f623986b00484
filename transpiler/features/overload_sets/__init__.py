"""D3312: overload set types."""

from __future__ import annotations

from ..feature import Feature
from ..suspicion import SMALL_UNIT, code_of
from .suspicion import has_bare_overloads

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ...source.expanded import Expanded
    from ..feature import Starter


class OverloadSets(Feature):
    name = "overload-sets"
    description = "deducing from an overloaded name"

    def is_suspected(self, files: Sequence[str]) -> bool:
        """Of a large unit, only the main file is read."""
        is_small = sum(map(len, files)) <= SMALL_UNIT
        return has_bare_overloads(code_of("\n".join(files if is_small else files[:1])))

    def is_used_in_library(self, text: str, path: str) -> bool:
        return not path.startswith("/usr/") and self.is_used([text])

    def find(self, expanded: Expanded, keywords: Sequence[str]) -> Starter:
        """Only Clang's errors tell where a set is deduced."""
        from .lowering import OverloadSetLowering

        return OverloadSetLowering
