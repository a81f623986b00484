"""Every replacement function of a translation unit, and the calls that may pick one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from ...base.diagnostics import Diagnostic
from ...base.results import Resolution
from ...calls.bindings import Binding
from ...calls.site import grouped
from ...clang.facts import Declared
from ...clang.findings import Findings
from ...clang.messages import Kind
from ...clang.model import Type
from ...engine.attribution import Attribution
from ...engine.lowering import Lowering
from ...engine.reports import Reporter
from ...engine.site import Site
from ...engine.unit import Unit
from ...rewrite.plan import Plan, Rewrite
from .awaiting import AwaitingCall, AwaitingSite, complaints
from .conditional import Conditional, class_rewrites, is_conditional
from .declaration import Declaration
from .fixed import Fixed, is_fixed
from .forwarding import Forwarding
from .head import Parts
from .operators import OperatorSite, OperatorText
from .site import PossibleCall, ReplacedCallSite
from .syntax import Head
from .uses import Uses

_CANNOT_BE = {
    "in a block": "a replacement function is a definition, and cannot stand in a block",
    "special": "a constructor or a destructor cannot be a replacement function",
}


class ReplacementLowering(Lowering):
    def __init__(self, unit: Unit, heads: Sequence[Head]) -> None:
        super().__init__(unit)
        self._tokens = tokens = unit.expanded.tokens
        self._undecided = {tokens[head.name.start].start: head for head in heads}
        self._refused: dict[int, tuple[Head, str]] = {}
        self._declarations: list[Declaration] = []
        self._uses = Uses(unit, self._undecided)
        self._sites: list[ReplacedCallSite] = []
        self._with_defaults: set[str] = set()
        self._evaluations: dict[object, int] = {}
        self._operators: list[OperatorSite] = []
        # The classes that do not move trivially, of those that a call may pass by value.
        self._costly: set[Type] = set()

    @property
    def sites(self) -> Sequence[Site[Any]]:
        inherited = (each.inherited for each in self._declarations if isinstance(each, Forwarding))
        return [*filter(None, inherited), *self._operators, *self._calls]

    @property
    def _calls(self) -> list[ReplacedCallSite]:
        taken = {(each.first.start, each.first.end) for each in self._operators if each.is_lowered}
        return [
            each
            for each in self._sites
            if each.first.end not in self.unit.claimed_calls
            and (each.first.start, each.first.end) not in taken
        ]

    def uses(self) -> list[int]:
        return [*self._refused, *(each.name_offset for each in self._declarations)]

    def contribute(self, plan: Plan) -> None:
        tokens = self._tokens
        plan.needs_bodies |= bool(self._declarations)
        plan.inspected.update(self._undecided, self._uses.pending)
        for head in (*self._undecided.values(), *(head for head, _ in self._refused.values())):
            is_qualified = tokens.name_start(head.name.start) < head.name.start
            span = tokens.span(head.equals, head.semicolon + 1)
            if plan.is_probe:
                plan.rewrites.append(Rewrite(*span, ["{}" if is_qualified else ";"]))
        for declaration in self._declarations:
            declaration.contribute(plan)
        conditionals = [each for each in self._declarations if isinstance(each, Conditional)]
        conditionals.sort(key=lambda each: each.class_body)
        for _, of_one_class in groupby(conditionals, lambda each: each.class_body):
            plan.rewrites += class_rewrites(list(of_one_class))
        if plan.is_probe:
            plan.rewrites += (each.probe() for each in self._uses.implicit.values())
        super().contribute(plan)

    def learn(self, findings: Findings, attribution: Attribution) -> None:
        for declaration in self._declarations:
            declaration.learn(findings, attribution)
            if isinstance(declaration, Forwarding):
                self._costly.update(declaration.costly(findings))
        super().learn(findings, attribution)
        self._sites = [site for site in self._sites if not site.is_no_call(attribution)]
        calls = []
        for each in self._uses.learn(findings):
            if isinstance(each, OperatorText):
                alike = each.shape if each.is_in_signature else each.number
                number = self._evaluations.setdefault(alike, each.number)
                self._operators.append(OperatorSite(self.unit, each, self._costly, number))
            elif isinstance(each, AwaitingCall):
                self._sites.append(AwaitingSite(self.unit, each, self._costly))
            elif isinstance(each, PossibleCall):
                calls.append(each)
        self._sites += [ReplacedCallSite(self.unit, group) for group in grouped(calls)]
        for offset in sorted(self._undecided.keys() & findings.constructs.keys()):
            head, declared = self._undecided.pop(offset), findings.constructs[offset].declared
            if declared:
                self._declare(offset, head, declared)

    def _declare(self, offset: int, head: Head, declared: Declared) -> None:
        parts = Parts(self._tokens, head, declared)
        if why := next((why for fact, why in _CANNOT_BE.items() if fact in declared.facts), None):
            self._refused[offset] = head, why
        elif not parts.target:
            self._refused[offset] = head, "expected the target of a replacement function after '='"
        elif is_fixed(parts):
            self._declarations.append(
                (Conditional if is_conditional(parts) else Fixed)(self.unit, parts)
            )
        else:
            self._declarations.append(Forwarding(self.unit, parts, self._with_defaults))
            if parts.inherits or any(each.default for each in parts.parameters):
                self._with_defaults.add(parts.name)
            self._uses.add_name(parts.name)

    def errors(self, reporter: Reporter) -> Iterator[Diagnostic]:
        for offset, (_, why) in self._refused.items():
            yield reporter.error(offset, why)
        of_targets = [
            e for each in self._declarations for e in each.errors(self.attribution, reporter)
        ]
        yield from of_targets
        if not of_targets:
            yield from super().errors(reporter)
            yield from self._observable_forwarders(reporter)
        owners = {each.owner for each in self._declarations}
        for problem in self.findings.problems:
            is_ours = any(note.place.owner in owners for note in problem.notes)
            if is_ours and problem.is_a(Kind.DELETED_FUNCTION):
                message = f"{problem.message}: its target is null"
                yield reporter.of_problem(problem._replace(message=message))
            elif problem.is_a(Kind.ABSTRACT_CLASS) and not problem.place.is_generated:
                pure = (note.place for note in problem.notes if note.is_a(Kind.PURE_VIRTUAL))
                if any(each.is_declared_at(p) for p in pure for each in self._declarations):
                    message = f"{problem.message}: a virtual function's target is null"
                    yield reporter.of_problem(problem._replace(message=message))

    def _observable_forwarders(self, reporter: Reporter) -> Iterator[Diagnostic]:
        for each in self._uses.implicit.values():
            if why := next(each.complaints(self.findings, self._costly), None):
                yield reporter.error(each.at, f"cannot lower this {each.noun}: {why}")
        for site in (site for site in self._calls if site.is_evaluated):
            for key, why in complaints(site, self._costly):
                decision = site.decisions.get(key)
                if isinstance(decision, Binding) and decision.natural:
                    yield reporter.error(site.first.start, f"cannot lower this call: {why}")

    def doubts(self, reporter: Reporter) -> Iterator[Diagnostic]:
        for declaration in self._declarations:
            yield from declaration.doubts(self.attribution, reporter)
        yield from super().doubts(reporter)

    def resolutions(self, reporter: Reporter) -> Iterator[Resolution]:
        for declaration in self._declarations:
            yield declaration.resolution(reporter)
        yield from super().resolutions(reporter)
