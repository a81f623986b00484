"""The ways to spare libclang work that cannot change an answer."""

from __future__ import annotations

from collections.abc import Sequence

from ..base import timings
from ..cache.store import Store
from ..clang.standard_library import StandardLibrary
from ..engine.omissions import Stretch, omissions
from ..source.expanded import Expanded
from .needs import Needs
from .shared_library import imported_bytes, shared_library

# Up to this much text costs less to parse in each pass than to precompile.
_MOST_CHEAP_BYTES = 40_000


class Shortcuts:
    def __init__(
        self,
        expanded: Expanded,
        library: StandardLibrary | None = None,
        omitted: Sequence[Stretch] = (),
    ) -> None:
        self._expanded = expanded
        self._library = library
        self.omitted = omitted
        self.arguments = library.arguments if library else []
        self.sources = library.sources if library else []

    @classmethod
    def of(cls, needs: Needs, store: Store | None, arguments: list[str]) -> Shortcuts | None:
        """None if the unit allows none."""
        expanded = needs.expanded
        library = shared_library(store, expanded, arguments) if store else None
        # The use of an extension has no keyword, and may be anywhere.
        omitted = [] if needs.has_extensions else omissions(expanded, needs.keywords)
        timings.note(f"left out of the probe: {sum(b - a for a, b in omitted)} bytes of code")
        return cls(expanded, library, omitted) if library or omitted else None

    def is_cheap(self, offset: int) -> bool:
        """Whether the module has nearly all that comes ahead of an offset."""
        if not self._library:
            return False
        headers, root = self._expanded.system_headers(offset), self._library.root
        as_text = sum(each.end - each.start - imported_bytes(each, root) for each in headers)
        return offset + as_text <= _MOST_CHEAP_BYTES
