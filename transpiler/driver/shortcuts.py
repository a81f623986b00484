"""The ways to spare libclang work that cannot change an answer."""

from __future__ import annotations

from ..base import timings
from ..cache.store import Store
from ..clang.session import Imports
from ..clang.standard_library import StandardLibrary
from ..engine.omissions import omissions
from .needs import Needs
from .shared_library import imported_bytes, shared_library

# Up to this much text costs less to parse in each pass than to precompile.
_MOST_CHEAP_BYTES = 40_000


class Shortcuts:
    def __init__(self, needs: Needs, store: Store | None, arguments: list[str]) -> None:
        self._expanded = needs.expanded
        # The standard library's module does not mix with named modules.
        self._store = store if needs.expanded.modules.start is None else None
        self._arguments = arguments
        self._libraries: dict[bool, StandardLibrary | None] = {}
        # The use of an extension has no keyword, and may be anywhere.
        self.omitted = [] if needs.has_extensions else omissions(needs.expanded, needs.keywords)
        timings.note(f"left out of the probe: {sum(b - a for a, b in self.omitted)} bytes of code")

    @property
    def were_taken(self) -> bool:
        return bool(self.omitted) or any(self._libraries.values())

    def imports(self, offset: int, bodies: bool) -> Imports:
        """For a probe whose leading text ends at `offset`."""
        if self._store and bodies not in self._libraries:
            found = shared_library(self._store, self._expanded, self._arguments, bodies)
            self._libraries[bodies] = found
        library = self._libraries.get(bodies)
        if not library:
            return Imports()
        headers = self._expanded.system_headers(offset)
        as_text = sum(
            each.end - each.start - imported_bytes(each, library.root) for each in headers
        )
        return Imports(library.arguments, library.sources, offset + as_text <= _MOST_CHEAP_BYTES)
