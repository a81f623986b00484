"""The default arguments that come with a target `declcall(f(x))`, where `f` is a replacement too.

The pointer has none, so the holder function looks up the holder of `f`, and takes them from there.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from ...base.diagnostics import Diagnostic
from ...clang.facts import TentativeCall
from ...clang.findings import Findings, NoCall, Observation, Surroundings
from ...clang.model import Function, Named
from ...engine.attribution import Attribution
from ...engine.generate import digest
from ...engine.goals import Expression, Goal, Strategy
from ...engine.probing import Probes
from ...engine.reports import Reporter
from ...engine.search import Request, State
from ...engine.selection import Selection
from ...engine.site import Site, Verdict
from ...engine.spelling import Speller
from ...engine.unit import Unit
from ...pointers.redirection import holder
from ...rewrite.plan import RUNTIME, Piece, Plan, Rewrite
from ...syntax.brackets import SyntaxProblem
from ...syntax.nodes import Call
from ...syntax.parser import parse_expression
from . import ReplacementFunctions
from .fidelity import reach_of
from .head import Parts
from .site import PossibleCall


@dataclass(frozen=True)
class _DefaultsGoal(Goal):
    """The last `count` default arguments of the function."""

    function: Function | None
    count: int
    classes: tuple[Named, ...] = ()

    def strategies(self, unit: Unit) -> Iterator[Strategy]:
        return (partial(self._expression, as_printed) for as_printed in (False, True))

    def _expression(self, as_printed: bool, speller: Speller) -> Expression:
        text = "0"
        if self.function and self.count:
            held = holder(self.function, speller, as_printed)
            text = f"{RUNTIME}inherited_defaults<{self.count}>({held}{{}})"
        return Expression(text, "default arguments", False)

    def is_met(self, expression: Expression, observations: Sequence[Observation]) -> bool:
        return all("value" in s.outcomes and s.outcomes["value"].type for s in observations)


class InheritedDefaults(Site[PossibleCall]):
    """Its text stands in the holder function, and not in place of the call."""

    feature = ReplacementFunctions.name
    noun = "call"

    def __init__(self, unit: Unit, call: PossibleCall) -> None:
        name = f"0x{digest(self.feature, 'defaults', call.identity)}"
        super().__init__(unit, [call], Selection(unit, name, early_site=call.start))
        self._slots: list[str] = []
        self._tentatives: Sequence[TentativeCall] = ()

    @classmethod
    def of(cls, unit: Unit, parts: Parts, names: Collection[str]) -> InheritedDefaults | None:
        """`names` are those of the replacement functions that may have default arguments."""
        tokens, target = parts.tokens, parts.target
        if tokens.word(target.start) not in unit.keywords:
            return None
        if tokens.after(target.start + 1) != target.stop:
            return None
        try:
            node = parse_expression(tokens.items(target.start + 2, target.stop - 1))
            call = PossibleCall(unit, node, True, False) if isinstance(node, Call) else None
        except SyntaxProblem:
            return None
        name = call and call.name and call.name.identifier
        return (
            cls(unit, call) if call and name and call.text[name.start : name.end] in names else None
        )

    def _key(self) -> list[Piece]:
        return ["void", *self.first.key()]

    def value(self) -> list[Piece]:
        return self.selection.value(self._key()) or ["0"]

    def reporting(self) -> list[Piece]:
        """A statement for the probe."""
        call, probes = self.first, Probes(self.first.number)
        forms = {call.form: call.closure(call.form, call.as_written)}
        if value := self.selection.value(["DeclcallKey..."]):
            forms["value"] = call.closure("value", lambda _: value)
        self._slots = list(forms)
        probes.first_use(self._key())
        closures = [piece for each in forms.values() for piece in each]
        probes.tried(call.types(observed=False), self._key(), closures)
        return [*probes.as_type(), "(); "]

    def observe(self, findings: Findings, attribution: Attribution) -> bool:
        self._tentatives = findings.tentative_calls.get(self.first.number, ())
        if has_new_key := self.first.learn(findings, attribution):
            self.selection = Selection(self.unit, self.selection.name, early_site=self.first.start)
        return not has_new_key

    def requests(self, attribution: Attribution) -> list[Request] | None:
        return [self._request(each) for each in self._tentatives if each.outcomes] or None

    def _request(self, tentative: TentativeCall) -> Request:
        call, is_instantiated = self.first, tentative.is_instantiated
        reach = reach_of(tentative.outcomes[0], call.form, call.operand_types(tentative))
        outcomes = dict(zip(self._slots, tentative.outcomes, strict=False))
        facts = (NoCall("other"), is_instantiated, is_instantiated, Surroundings(), tentative.key)
        observation = Observation(*facts, outcomes=outcomes if "value" in outcomes else {})
        function, count = (reach.function, len(reach.left_out)) if reach else (None, 0)
        return Request(observation, _DefaultsGoal(function, count, tentative.classes))

    def contribute(self, plan: Plan) -> None:
        self.selection.contribute(plan, self.first.start)

    def probe(self, occurrence: PossibleCall) -> Rewrite:
        raise NotImplementedError("the holder function has the text")

    output = probe

    def errors(self, attribution: Attribution, reporter: Reporter) -> Iterator[Diagnostic]:
        if self.state is State.REFUSED:
            message = "cannot lower this target: C++23 has no way to reach its default arguments"
            yield reporter.error(self.first.start, message)

    def doubts(self, attribution: Attribution, reporter: Reporter) -> Iterator[Diagnostic]:
        return iter(())

    def verdicts(self) -> Iterator[Verdict]:
        return iter(())

    @property
    def is_lowered(self) -> bool:
        """The `declcall` around it is what the report shows."""
        return False
