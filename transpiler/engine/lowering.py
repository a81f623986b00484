"""One feature at work on one translation unit. All features share one probe."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from ..base.diagnostics import Diagnostic
from ..base.results import Resolution
from ..clang.findings import Findings
from ..rewrite.plan import Plan
from .attribution import Attribution
from .disagreements import Reliance
from .legacy import Legacy
from .reports import Reporter
from .site import Site
from .unit import Unit


class Lowering:
    """Each method serves the feature's sites. A feature extends those that it has more for."""

    # False for an extension that is lowered only so that its uses are found.
    is_enabled = True

    def __init__(self, unit: Unit) -> None:
        self.unit = unit
        # What the last pass showed.
        self.findings = Findings()
        self.attribution = Attribution(self.findings)

    @property
    def sites(self) -> Sequence[Site[Any]]:
        return ()

    def uses(self) -> list[int]:
        """The offsets at which the unit is known to use the feature."""
        return [site.first.start for site in self.sites]

    def prepare(self) -> None:
        """May do ahead, while libclang parses, what it will need after the first pass."""

    def contribute(self, plan: Plan) -> None:
        """Adds what it knows so far to the probe, or in the end to the output."""
        for site in self.sites:
            site.contribute(plan)

    def learn(self, findings: Findings, attribution: Attribution) -> None:
        self.findings, self.attribution = findings, attribution
        for site in self.sites:
            site.learn(findings, attribution)

    def prune(self) -> bool:
        """Runs when a pass has changed nothing. Returns whether it may have changed the probe."""
        pruned = [site.prune() for site in self.sites]
        return any(pruned)

    def stop_speculating(self) -> bool:
        """Runs after a fatal error. Returns whether the probe held code that was only a guess."""
        return False

    def bequeath(self, legacy: Legacy) -> None:
        """Adds what the importers of the unit must know."""

    def errors(self, reporter: Reporter) -> Iterator[Diagnostic]:
        for site in self.sites:
            yield from site.errors(self.attribution, reporter)

    def doubts(self, reporter: Reporter) -> Iterator[Diagnostic]:
        """Errors that are reported only if there is no other."""
        for site in self.sites:
            yield from site.doubts(self.attribution, reporter)

    def amended(
        self, errors: list[Diagnostic], sites: Sequence[Reliance], reporter: Reporter
    ) -> list[Diagnostic]:
        """Has the last word on the errors of the unit. `sites` are those of all features."""
        return errors

    def reliances(self) -> Iterator[Reliance]:
        """The choices of libclang's that the output is bound to."""
        for site in self.sites:
            yield from site.reliances()

    def resolutions(self, reporter: Reporter) -> Iterator[Resolution]:
        for site in self.sites:
            yield from site.resolutions(reporter)
