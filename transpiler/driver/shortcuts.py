"""The ways to spare libclang work that cannot change an answer."""

from __future__ import annotations

from ..base import timings
from ..clang.probe import Imports
from ..clang.standard_library import StandardLibrary
from .job import Job
from .needs import Needs
from .shared_library import imported_bytes, shared_library

# Up to this much text costs less to parse in each pass than to precompile.
_MOST_CHEAP_BYTES = 40_000


class Shortcuts:
    def __init__(self, job: Job, needs: Needs, arguments: list[str]) -> None:
        self._expanded = needs.expanded
        self._is_in_build = job.is_launched
        # The standard library's module does not mix with named modules.
        self._store = job.store if needs.expanded.modules.start is None else None
        self._arguments = arguments
        self._libraries: dict[bool, StandardLibrary | None] = {}
        self.omitted, self.is_sealed = needs.relevance.omitted, needs.relevance.is_sealed
        self._unseen = needs.relevance.unseen
        timings.note(f"left out of the probe: {sum(b - a for a, b in self.omitted)} bytes of code")

    def be_cautious(self) -> None:
        self.omitted = self._unseen

    @property
    def were_taken(self) -> bool:
        return bool(self.omitted) or any(self._libraries.values())

    @property
    def library_sources(self) -> list[str]:
        return [path for each in self._libraries.values() if each for path in each.sources]

    def imports(self, offset: int, bodies: bool) -> Imports:
        """For a probe whose leading text ends at `offset`."""
        # The other units of a build may need the module that has bodies, and one is enough for all.
        bodies &= self._is_in_build or not self.is_sealed
        if self._store and bodies not in self._libraries:
            self._libraries[bodies] = shared_library(
                self._store, self._expanded, self._arguments, bodies, self._is_in_build
            )
        library = self._libraries.get(bodies)
        if not library:
            return Imports()
        headers = self._expanded.system_headers(offset)
        as_text = sum(
            each.end - each.start - imported_bytes(each, library.root) for each in headers
        )
        return Imports(library.arguments, library.sources, offset + as_text <= _MOST_CHEAP_BYTES)
