"""What a rule can do about its construct."""

from __future__ import annotations

from collections.abc import Sequence

from ..base.diagnostics import Diagnostic
from ..clang.findings import Findings
from ..engine.disagreements import Reliance
from ..engine.reports import Reporter
from ..engine.unit import Unit
from ..rewrite.plan import Plan, Rewrite
from .code import Code


class Rule:
    """Its constructor masks each use that libclang can do without, and rewrites the others.

    A mask keeps every offset, so the text around it can still be precompiled.
    """

    def __init__(self, code: Code) -> None:
        self.code = code
        self.tokens = code.tokens
        self.rewrites: list[Rewrite] = []

    def start(self, unit: Unit) -> None:
        """Runs ahead of the features, each time that the passes begin."""

    def contribute(self, plan: Plan) -> None:
        """Adds to the probe. The output keeps the construct as it was written."""
        plan.rewrites += self.rewrites

    def learn(self, findings: Findings) -> None:
        """Takes in a pass."""

    def amended(
        self, errors: list[Diagnostic], sites: Sequence[Reliance], reporter: Reporter
    ) -> list[Diagnostic]:
        """The errors of the unit, in which those that the construct has caused name it."""
        return errors
