"""The list of rules, and the lowering through which they take part in the passes."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ..base.diagnostics import Diagnostic
from ..clang.findings import Findings
from ..engine.attribution import Attribution
from ..engine.disagreements import Reliance
from ..engine.lowering import Lowering
from ..engine.reports import Reporter
from ..engine.unit import Unit
from ..rewrite.plan import Plan
from ..source.expanded import Expanded
from .annotations import Annotations
from .code import Code
from .consteval_blocks import ConstevalBlocks
from .contracts import Contracts
from .expansion_statements import ExpansionStatements
from .reflection import Reflection
from .rule import Rule

# A rule leaves alone what an earlier one has masked.
_RULES: dict[str, Callable[[Code], Rule]] = {
    "annotations": Annotations,
    "reflection": Reflection,
    "consteval blocks": ConstevalBlocks,
    "contracts": Contracts,
    "expansion statements": ExpansionStatements,
}


def apply(
    names: Sequence[str],
    expanded: Expanded,
    keywords: Sequence[str],
    has_extensions: bool,
    is_open: bool,
) -> Callable[[Unit], Lowering]:
    code = Code(expanded, keywords, has_extensions, is_open)
    rules = [make(code) for name, make in _RULES.items() if name in names]
    expanded.masked = code.masked_text()
    return lambda unit: _Disguise(unit, rules)


class _Disguise(Lowering):
    def __init__(self, unit: Unit, rules: Sequence[Rule]) -> None:
        super().__init__(unit)
        self._rules = rules
        for rule in rules:
            rule.start(unit)

    def contribute(self, plan: Plan) -> None:
        for rule in self._rules if plan.is_probe else ():
            rule.contribute(plan)

    def learn(self, findings: Findings, attribution: Attribution) -> None:
        super().learn(findings, attribution)
        for rule in self._rules:
            rule.learn(findings)

    def amended(
        self, errors: list[Diagnostic], sites: Sequence[Reliance], reporter: Reporter
    ) -> list[Diagnostic]:
        for rule in self._rules:
            errors = rule.amended(errors, sites, reporter)
        return errors
