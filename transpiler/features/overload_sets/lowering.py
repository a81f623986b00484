"""Every deduction from an overloaded name in a translation unit, and the calls through the sets.

Errors lead to both. They count once the other features have settled, which is when `prune` runs.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from ...base.diagnostics import Diagnostic
from ...base.results import Resolution
from ...clang.findings import Findings, Note, Problem
from ...clang.messages import Kind
from ...engine.attribution import Attribution
from ...engine.lowering import Lowering
from ...engine.reports import Reporter
from ...engine.unit import Unit
from ...rewrite.plan import Owner, Plan
from ...syntax.lexer import one_line, readable
from . import OverloadSets, forwarded
from .calls import Calls
from .instances import Instances
from .names import Names
from .site import SetCallSite
from .soft import SoftNames
from .types import PRINTED, FunctionSet, MemberSet


class OverloadSetLowering(Lowering):
    is_enabled = True

    def __init__(self, unit: Unit) -> None:
        super().__init__(unit)
        self._text = unit.expanded.text
        self._names = Names(unit)
        self._calls = Calls(unit, self._names)
        self._instances = Instances(unit, self._names)
        self._soft = SoftNames(unit, self._names)

    @property
    def sites(self) -> Sequence[SetCallSite]:
        return self._calls.sites

    def uses(self) -> list[int]:
        unmended = {problem.place.offset for problem in self.findings.problems}
        return [each.start for each in self._names.deductions if each.cause not in unmended]

    def contribute(self, plan: Plan) -> None:
        plan.needs_bodies = True
        self._soft.contribute(plan)
        self._instances.contribute(plan)
        super().contribute(plan)
        self._calls.contribute(plan)
        self._names.contribute(plan)

    def learn(self, findings: Findings, attribution: Attribution) -> None:
        if self._soft.is_trying:  # Those calls' errors may hide anything else.
            self._soft.learn(findings, attribution)
            return
        super().learn(findings, attribution)
        self._names.learn(findings)
        self._instances.learn(findings)

    def prune(self) -> bool:
        if self._calls.judge(self.findings, self.attribution):
            return True
        if any([self._calls.search(self.findings), self._names.search(self.findings)]):
            return True
        if any([self._calls.watch(), self._instances.prune()]) or super().prune():
            return True
        # Without the flag, such a call is valid C++23 that keeps its meaning.
        return self.is_enabled and self._soft.start()

    def errors(self, reporter: Reporter) -> Iterator[Diagnostic]:
        yield from super().errors(reporter)
        yield from self._instances.errors(reporter)
        for number in self._names.watchers.values():
            yield from () if number is None else forwarded.errors(number, self.findings, reporter)
        explained = []
        for call in self._calls.rewritten:
            if problem := call.error(self.attribution):
                explained.append(range(call.start, call.end))
                yield self._error(reporter, call.start, problem)
        for problem in self.findings.problems:
            requests = (note.place for note in problem.notes if note.is_a(Kind.REQUEST))
            places = (p for p in (problem.place, *requests) if not p.is_generated)
            offset = next((place.offset for place in places if place.offset is not None), None)
            is_ours = any(
                map(PRINTED.search, (problem.message, *(n.message for n in problem.notes)))
            )
            if is_ours and offset is not None and not any(offset in span for span in explained):
                yield self._error(reporter, offset, problem)

    def _error(self, reporter: Reporter, offset: int, problem: Problem) -> Diagnostic:
        callees = self._calls.callees()

        def named(printed: re.Match[str]) -> str:
            key = printed["id"] or printed["template"]
            found = callees.get(key)
            is_named = isinstance(found, FunctionSet | MemberSet)
            return f"(overloads of {found.name})" if is_named else f"({key})"  # type: ignore[union-attr]

        notes = [Note(PRINTED.sub(named, note.message), note.place) for note in problem.notes]
        return reporter.error(offset, PRINTED.sub(named, problem.message), notes)

    def doubts(self, reporter: Reporter) -> Iterator[Diagnostic]:
        yield from super().doubts(reporter)
        for deduction in self._names.deductions:
            for problem in self.attribution.of(Owner(deduction.number, "set"))[:1]:
                message = f"cannot lower the overload set of '{deduction.text}': {problem.message}"
                yield reporter.error(deduction.start, message, problem.notes)

    def resolutions(self, reporter: Reporter) -> Iterator[Resolution]:
        yield from super().resolutions(reporter)
        sites = []
        for deduction in self._names.deductions:
            chosen = self._names.set_of(deduction)
            overloads = chosen.overloads if isinstance(chosen, FunctionSet) else deduction.overloads
            of = deduction.special or f"set of {len(overloads.members if overloads else ())}"
            if isinstance(chosen, FunctionSet) and chosen.is_unqualified:
                of += ", and what the arguments bring"
            strategy = "generated class" if chosen or deduction.special else "lambdas"
            sites.append((deduction.start, deduction.end, of, strategy))
        for call in self._calls.rewritten:
            strategy = call.attempt.strategy if call.attempt else "forwarded call"
            sites.append((call.start, call.end, "", strategy))
        for start, end, of, strategy in sites:
            location, text = reporter.origins.location(start), one_line(self._text[start:end])
            yield Resolution(
                location, OverloadSets.name, readable(text), None, None, of or None, strategy
            )
