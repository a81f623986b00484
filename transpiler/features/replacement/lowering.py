"""Every replacement function of a translation unit, and the calls that may pick one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby

from ...base.diagnostics import Diagnostic
from ...base.results import Resolution
from ...calls.site import grouped
from ...clang.facts import Declared
from ...clang.findings import Findings
from ...clang.messages import Kind
from ...engine.attribution import Attribution
from ...engine.lowering import Lowering
from ...engine.reports import Reporter
from ...engine.unit import Unit
from ...rewrite.plan import Plan, Rewrite
from .conditional import Conditional, class_rewrites, is_conditional
from .declaration import Declaration
from .fixed import Fixed, is_fixed
from .forwarding import Forwarding
from .head import Parts
from .site import ReplacedCallSite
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

    @property
    def sites(self) -> Sequence[ReplacedCallSite]:
        return [each for each in self._sites if each.first.end not in self.unit.claimed_calls]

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
        super().contribute(plan)

    def learn(self, findings: Findings, attribution: Attribution) -> None:
        for declaration in self._declarations:
            declaration.learn(findings, attribution)
        super().learn(findings, attribution)
        self._sites = [site for site in self._sites if not site.is_no_call(attribution)]
        candidates = self._uses.learn(findings)
        self._sites += [ReplacedCallSite(self.unit, group) for group in grouped(candidates)]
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
            self._declarations.append(Forwarding(self.unit, parts))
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

    def doubts(self, reporter: Reporter) -> Iterator[Diagnostic]:
        for declaration in self._declarations:
            yield from declaration.doubts(self.attribution, reporter)
        yield from super().doubts(reporter)

    def resolutions(self, reporter: Reporter) -> Iterator[Resolution]:
        for declaration in self._declarations:
            yield declaration.resolution(reporter)
        yield from super().resolutions(reporter)
