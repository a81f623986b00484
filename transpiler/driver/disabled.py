"""An extension that is not enabled, or cannot be, in a unit that seems to use it."""

from __future__ import annotations

from collections.abc import Iterator

from ..base.diagnostics import Diagnostic
from ..base.errors import LowerError
from ..clang.findings import Findings
from ..engine.attribution import Attribution
from ..engine.lowering import Lowering
from ..engine.reports import Reporter
from ..features.feature import Feature
from ..rewrite.plan import Plan


class Disabled(Lowering):
    """It is lowered all the same, so that its uses are found and no other error follows."""

    is_enabled = False

    def __init__(self, feature: Feature, lowering: Lowering) -> None:
        super().__init__(lowering.unit)
        self._message = f"{feature.description} needs --enable {feature.name}"
        if lowering.unit.expanded.modules.is_importable:
            self._message = (
                f"{feature.description} cannot be lowered in a module interface or partition"
            )
        self._lowering = lowering
        lowering.is_enabled = False

    def contribute(self, plan: Plan) -> None:
        self._lowering.contribute(plan)

    def learn(self, findings: Findings, attribution: Attribution) -> None:
        self._lowering.learn(findings, attribution)

    def prune(self) -> bool:
        return self._lowering.prune()

    def errors(self, reporter: Reporter) -> Iterator[Diagnostic]:
        if offsets := sorted(set(self._lowering.uses())):
            raise LowerError(*(reporter.error(offset, self._message) for offset in offsets))
        return iter(())
