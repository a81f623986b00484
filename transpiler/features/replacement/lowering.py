"""Every replacement function of a translation unit, and the calls that may pick one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby

from ...base.diagnostics import Diagnostic
from ...base.results import Resolution
from ...calls import errors as verdicts
from ...calls.site import grouped
from ...clang.facts import Declared
from ...clang.findings import Findings, Problem
from ...clang.messages import Kind
from ...engine.attribution import Attribution
from ...engine.disagreements import Reliance
from ...engine.goals import Unit
from ...engine.reports import Reporter, as_note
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


class Replacements:
    def __init__(self, unit: Unit, heads: Sequence[Head]) -> None:
        self._unit = unit
        self._tokens = tokens = unit.expanded.tokens
        self._undecided = {tokens[head.name.start].start: head for head in heads}
        self._refused: dict[int, tuple[Head, str]] = {}
        self._declarations: list[Declaration] = []
        self._uses = Uses(unit, self._undecided)
        self._sites: list[ReplacedCallSite] = []
        self._problems: list[Problem] = []
        self._attribution = Attribution(Findings())

    def sites(self) -> list[int]:
        return [*self._refused, *(each.name_offset for each in self._declarations)]

    def contribute(self, plan: Plan) -> None:
        tokens = self._tokens
        plan.needs_bodies |= bool(self._declarations)
        plan.inspected.update(self._undecided, self._uses.pending)
        for head in (*self._undecided.values(), *(head for head, _ in self._refused.values())):
            is_qualified = tokens.name_start(head.name.start) < head.name.start
            span = tokens.span(head.equals, head.semicolon + 1)
            plan.rewrites += (
                [Rewrite(*span, ["{}" if is_qualified else ";"])] if plan.is_probe else []
            )
        for declaration in self._declarations:
            declaration.contribute(plan)
        conditionals = [each for each in self._declarations if isinstance(each, Conditional)]
        conditionals.sort(key=lambda each: each.class_body)
        for _, of_one_class in groupby(conditionals, lambda each: each.class_body):
            plan.rewrites += class_rewrites(list(of_one_class))
        for site in self._live_sites():
            site.contribute(plan)

    def _live_sites(self) -> list[ReplacedCallSite]:
        return [r for r in self._sites if r.calls[0].end not in self._unit.claimed_calls]

    def learn(self, findings: Findings, attribution: Attribution) -> None:
        self._problems, self._attribution = findings.problems, attribution
        for declaration in self._declarations:
            declaration.learn(findings, attribution)
        for site in self._live_sites():
            site.learn(findings, attribution)
        self._sites = [site for site in self._sites if not site.is_no_call(attribution)]
        candidates = self._uses.learn(findings)
        self._sites += [ReplacedCallSite(self._unit, group) for group in grouped(candidates)]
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
                (Conditional if is_conditional(parts) else Fixed)(self._unit, parts)
            )
        else:
            self._declarations.append(Forwarding(self._unit, parts))
            self._uses.add_name(parts.name)

    def prune(self) -> bool:
        return any([site.prune() for site in self._sites])  # noqa: C419 (each must prune)

    def errors(self, reporter: Reporter) -> Iterator[Diagnostic]:
        for offset, (_, why) in self._refused.items():
            yield reporter.error(offset, why)
        of_targets = [
            e for each in self._declarations for e in each.errors(self._attribution, reporter)
        ]
        yield from of_targets
        for site in () if of_targets else self._live_sites():
            yield from verdicts.errors(site, self._attribution, reporter)
        owners = {each.owner for each in self._declarations}
        for problem in self._problems:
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
            yield from declaration.doubts(self._attribution, reporter)
        for site in self._live_sites():
            yield from verdicts.doubts(site, self._attribution, reporter)
            start = site.calls[0].start
            earlier = [p for p in self._problems if (p.place.offset or 0) < site.calls[0].end]
            if earlier and site.is_unseen:
                yield reporter.error(start, verdicts.UNRESOLVED, as_note(earlier[-1], start))

    def reliances(self) -> Iterator[Reliance]:
        for site in self._live_sites():
            yield from verdicts.reliances(site)

    def resolutions(self, reporter: Reporter) -> Iterator[Resolution]:
        for declaration in self._declarations:
            yield declaration.resolution(reporter)
        for site in self._live_sites():
            yield from verdicts.resolutions(site, reporter)
