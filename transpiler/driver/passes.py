"""Starts the features that a unit needs, and has the engine run their passes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from ..base import compiled
from ..engine.fixed_point import Settled, settle
from ..engine.generate import load_usual_templates
from ..engine.outside import Outside
from ..engine.reports import Reporter
from ..engine.unit import Unit
from ..features.declcall.imported import ImportedSites
from ..features.registry import CORE
from .disabled import Disabled

if TYPE_CHECKING:
    from ..clang.session import Session
    from ..engine.legacy import Legacy
    from ..engine.lowering import Lowering
    from ..source.excerpt import Stretch
    from ..source.origins import Origins
    from .needs import Need, Needs


class Passes:
    """`disguise` starts the rules for C++26, and `legacies` are those of the imported modules."""

    def __init__(
        self,
        origins: Origins,
        needs: Needs,
        disguise: Callable[[Unit], Lowering] | None,
        legacies: dict[str, Legacy],
        is_tolerant: bool,
    ) -> None:
        self._origins, self._needs, self._disguise = origins, needs, disguise
        self._legacies, self._is_tolerant = legacies, is_tolerant
        self.outside, self.reporter = Outside(origins.expanded), Reporter(origins)
        self._latest: list[Lowering] | None = None
        self._has_started = False

    def prepare(self) -> None:
        """Work that `settle` would otherwise do, for the time of the first parse."""
        if self._latest is None:  # That is the parse of a guess, or of the leading headers.
            self._latest = self._new_lowerings()
        for lowering in self._latest:
            lowering.prepare()
        # Operands of a new shape are apt to need a new shape of generated code too.
        if compiled.is_grown() or not compiled.has_any("rendered"):
            load_usual_templates()

    def settle(
        self, session: Session, memory: tuple[Any, ...] | None, omitted: Sequence[Stretch]
    ) -> Settled:
        self.reporter = Reporter(self._origins)  # It remembers the mistakes that it has reported.
        given = (self.reporter, memory, omitted, self._is_tolerant)
        return settle(self._origins.expanded, self._lowerings, session, *given)

    def _lowerings(self) -> list[Lowering]:
        """Only the first start can take those that were prepared."""
        if self._has_started or self._latest is None:
            self._latest = self._new_lowerings()
        self._has_started = True
        return self._latest

    def _new_lowerings(self) -> list[Lowering]:
        needs = self._needs
        unit = Unit(
            self._origins,
            self.outside,
            needs.expanded.trace.preprocessed.family == "gcc",
            needs.has_extensions,
            needs.keywords,
            self._is_tolerant,
            self._legacies,
        )
        started = [*([self._disguise(unit)] if self._disguise else []), *_start(unit, needs.found)]
        imports_sites = any(each.sites for each in self._legacies.values())
        return [*started, *([ImportedSites(unit)] if imports_sites else [])]


def _start(unit: Unit, found: Sequence[Need]) -> list[Lowering]:
    """The extensions that are not enabled come first: their errors explain all others."""
    if unit.expanded.modules.is_importable:  # Its importers would not know what was lowered.
        found = [need._replace(is_enabled=need.feature is CORE) for need in found]
    started = [(need, need.start(unit)) for need in found]
    disabled = [Disabled(need.feature, each) for need, each in started if not need.is_enabled]
    return [*reversed(disabled), *(each for need, each in started if need.is_enabled)]
