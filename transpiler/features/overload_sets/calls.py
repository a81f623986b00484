"""Finds the calls through objects of overload set types: by their errors, and by their marks."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import partial

from ...calls.text import is_pointed_to
from ...clang.findings import Findings, Problem
from ...clang.messages import Kind
from ...clang.model import plain
from ...engine.attribution import Attribution
from ...engine.unit import Unit
from ...rewrite.plan import Plan
from ...syntax.brackets import SyntaxProblem
from ...syntax.context import may_be_in_signature, statement_before
from .call import CONSTRUCTORS, Call, Callee
from .decisions import label_of
from .names import Names
from .site import SetCallSite
from .text import SetCall
from .types import PRINTED, FunctionSet

# The label of every set that is made of lambdas.
_LAMBDAS = "overloads"


class Calls:
    def __init__(self, unit: Unit, names: Names) -> None:
        self._unit = unit
        self._names = names
        # By the token that opens the arguments.
        self.found: dict[int, Call] = {}
        # The same for all calls, each with its first token and its `.*` or `->*`.
        self._seen: dict[int, tuple[int, int | None]] = {}
        self._sites: dict[int, SetCallSite | None] = {}

    def callees(self) -> dict[str, Callee]:
        sets = filter(None, map(self._names.set_of, self._names.deductions))
        return {CONSTRUCTORS: CONSTRUCTORS, **{each.id: each for each in sets}}

    @property
    def sites(self) -> list[SetCallSite]:
        return [each for each in self._sites.values() if each and not each.is_void]

    @property
    def rewritten(self) -> list[Call]:
        """Those that no site has taken over."""
        taken = {site.first.end for site in self.sites if site.is_lowered}
        return [call for call in self.found.values() if call.end not in taken]

    def contribute(self, plan: Plan) -> None:
        for call in self.rewritten:
            call.contribute(plan)
            if call.attempt and isinstance(call.callee, FunctionSet):
                self._names.declare(plan, call.callee, call.start)

    def judge(self, findings: Findings, attribution: Attribution) -> bool:
        """Whether any call has moved on to another form."""
        return any([call.judge(findings, attribution) for call in self.rewritten])  # noqa: C419

    def watch(self) -> bool:
        """Gives a site to each call that has none. Returns whether there was one."""
        new = sorted(self._seen.keys() - self._sites.keys())
        self._sites |= {opener: self._site(opener, *self._seen[opener]) for opener in new}
        # A site follows the replacement of a call operator too, so that the call has one text.
        claimed = self._unit.claimed_calls
        shared = {site.first.end for site in self.sites if site.first.end not in claimed}
        shared &= self._unit.called_objects.keys()
        claimed |= shared
        return bool(shared) or any(self._sites[opener] for opener in new)

    def _site(self, opener: int, first: int, operator: int | None) -> SetCallSite | None:
        unit, tokens = self._unit, self._unit.expanded.tokens
        try:
            text = SetCall(unit, first, opener, operator)
        except SyntaxProblem:
            return None
        if text.suspends or text.is_in_signature or text.end in unit.claimed_calls:
            return None
        if is_pointed_to(unit, first, tokens.after(opener)):
            return None
        return SetCallSite(unit, text, self._names, partial(self._is_direct, opener))

    def _is_direct(self, opener: int) -> bool:
        attempt = self.found[opener].attempt if opener in self.found else None
        return attempt is not None and attempt.strategy == "direct call"

    def search(self, findings: Findings) -> bool:
        """Returns whether there is a new call to rewrite."""
        before, callees = set(self.found), self.callees()
        for problem in findings.problems:
            if problem.place.offset is not None and (printed := PRINTED.search(problem.message)):
                callee = callees.get(printed["id"] or printed["template"])
                self._add_failed(problem, problem.place.offset, callee)
        self._add_marked(findings, callees)
        self._add_rewritten()
        return any(call.attempt for opener, call in self.found.items() if opener not in before)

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
            is_ours = label in callees or label == _LAMBDAS
            if is_ours and place.offset is not None and not place.is_generated:
                labels.setdefault(place.offset, set()).add(label)
        for offset, (label, *others) in sorted(labels.items()):
            tokens = self._unit.expanded.tokens
            for opener in tokens.brackets_of_call(tokens.index_at(offset)):
                if tokens.word(opener) == "(" and not _may_be_soft(
                    tokens.text, tokens[opener].start
                ):
                    first = tokens.postfix_start(tokens.partner(opener))
                    self._seen.setdefault(opener, (first, None))
                    if not others and label in callees:
                        self._add(first, opener, None, callees[label], None)

    def _add_rewritten(self) -> None:
        """A call that also gets a replaced function object has its marks in generated text."""
        tokens = self._unit.expanded.tokens
        for end, types in self._unit.called_objects.items():
            if any(label_of(plain(of)) for of in types):
                closer = tokens.index_at(end - 1)
                self._seen.setdefault(tokens.partner(closer), (tokens.postfix_start(closer), None))

    def _add(
        self, first: int, opener: int, operator: int | None, callee: Callee, failure: Problem | None
    ) -> None:
        self._seen.setdefault(opener, (first, operator))
        start = self._unit.expanded.tokens[first].start
        is_named = not isinstance(callee, FunctionSet) or self._names.can_name(callee, start)
        if opener not in self.found and is_named:
            self.found[opener] = Call(self._unit, first, opener, operator, callee, failure)


def _may_be_soft(text: str, offset: int) -> bool:
    """Whether a form that does not suit another type would fail in silence."""
    words = r"\b(?:template|requires|noexcept)\b|->\s*decltype"
    before = statement_before(text, offset)
    return may_be_in_signature(text, offset) and bool(re.search(words, before))
