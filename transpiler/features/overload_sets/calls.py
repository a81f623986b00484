"""Finds the calls through objects of overload set types: by their errors, and by their marks."""

from __future__ import annotations

import re
from collections.abc import Mapping

from ...clang.findings import Findings, Problem
from ...clang.messages import Kind
from ...engine.attribution import Attribution
from ...engine.unit import Unit
from ...rewrite.plan import Plan
from ...syntax.context import may_be_in_signature, statement_before
from .call import CONSTRUCTORS, Call, Callee
from .names import Names
from .types import PRINTED, FunctionSet


class Calls:
    def __init__(self, unit: Unit, names: Names) -> None:
        self._unit = unit
        self._names = names
        # By the token that opens the arguments.
        self.found: dict[int, Call] = {}

    def callees(self) -> dict[str, Callee]:
        sets = filter(None, map(self._names.set_of, self._names.deductions))
        return {CONSTRUCTORS: CONSTRUCTORS, **{each.id: each for each in sets}}

    def contribute(self, plan: Plan) -> None:
        for call in self.found.values():
            call.contribute(plan)
            if call.attempt and isinstance(call.callee, FunctionSet):
                self._names.declare(plan, call.callee, call.start)

    def judge(self, findings: Findings, attribution: Attribution) -> bool:
        """Whether any call has moved on to another form."""
        return any([call.judge(findings, attribution) for call in self.found.values()])  # noqa: C419

    def search(self, findings: Findings) -> bool:
        """Returns whether there is a new call."""
        before, callees = len(self.found), self.callees()
        for problem in findings.problems:
            if problem.place.offset is not None and (printed := PRINTED.search(problem.message)):
                callee = callees.get(printed["id"] or printed["template"])
                self._add_failed(problem, problem.place.offset, callee)
        self._add_marked(findings, callees)
        return len(self.found) > before

    def _add_failed(self, problem: Problem, offset: int, callee: Callee) -> None:
        tokens = self._unit.expanded.tokens
        index = tokens.index_at(offset)
        if tokens.word(index) in (".*", "->*"):
            first = tokens.parent(index)
            if tokens.word(first) == tokens.word(tokens.after(first)) == "(":
                self._add(first, tokens.after(first), index, callee, problem)
        elif problem.is_a(Kind.CALL_OF_AN_OBJECT) and problem.subject_end:
            opener = tokens.index_at(problem.subject_end)
            if tokens.word(opener) == "(":
                self._add(index, opener, None, callee, problem)

    def _add_marked(self, findings: Findings, callees: Mapping[str, Callee]) -> None:
        labels: dict[int, set[str]] = {}
        for label, place in findings.marks:
            if label in callees and place.offset is not None and not place.is_generated:
                labels.setdefault(place.offset, set()).add(label)
        for offset, (label, *others) in sorted(labels.items()):
            tokens = self._unit.expanded.tokens
            for opener in tokens.brackets_of_call(tokens.index_at(offset)):
                is_soft = _may_be_soft(tokens.text, tokens[opener].start)
                if tokens.word(opener) == "(" and not (others or is_soft):
                    first = tokens.postfix_start(tokens.partner(opener))
                    self._add(first, opener, None, callees[label], None)

    def _add(
        self, first: int, opener: int, operator: int | None, callee: Callee, failure: Problem | None
    ) -> None:
        if opener not in self.found and self._can_name(callee, first):
            self.found[opener] = Call(self._unit, first, opener, operator, callee, failure)

    def _can_name(self, callee: Callee, token: int) -> bool:
        """A template that gets a set may stand ahead of the set's functions."""
        if not isinstance(callee, FunctionSet):
            return True
        expanded, names = self._unit.expanded, self._names
        start = expanded.outline.before(expanded.tokens[token].start).offset
        first_use = min(each.start for each in names.deductions if names.set_of(each) == callee)
        return expanded.outline.before(first_use).offset <= start or callee.overloads.latest < start


def _may_be_soft(text: str, offset: int) -> bool:
    """Whether a form that does not suit another type would fail in silence."""
    words = r"\b(?:template|requires|noexcept)\b|->\s*decltype"
    before = statement_before(text, offset)
    return may_be_in_signature(text, offset) and bool(re.search(words, before))
