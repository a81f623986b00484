"""Every unified call of a translation unit."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...base.diagnostics import Diagnostic
from ...base.results import Resolution
from ...calls import errors as verdicts
from ...calls.site import grouped
from ...calls.text import is_pointed_to
from ...clang.findings import Findings, Problem
from ...clang.messages import Kind
from ...engine.attribution import Attribution
from ...engine.disagreements import Reliance
from ...engine.goals import Unit
from ...engine.reports import Reporter
from ...rewrite.plan import Plan, Rewrite
from ...syntax.brackets import SyntaxProblem
from .site import LinkedCall, UnifiedCallSite
from .syntax import Dot, read_chain

_NO_CALL = "an expression that starts with a dot must hold a function call; remove the dot"
_UNLINKED = "parentheses end a unified call, so this is an ordinary member access"
_SUSPENDS = (
    "cannot lower a unified call with an operand that awaits or yields; name its result first"
)


class UnifiedCalls:
    def __init__(self, unit: Unit, dots: Sequence[Dot]) -> None:
        self._unit = unit
        self._tokens = tokens = unit.expanded.tokens
        # These introduce a call only if clang expects an expression there.
        self._doubtful = {tokens[dot.token].start: dot.token for dot in dots if not dot.is_certain}
        self._dots: list[int] = []
        self._malformed: dict[int, str] = {}
        # The members that are named right after a chain in parentheses.
        self._unlinked: list[range] = []
        self._problems: list[Problem] = []
        self._sites: list[UnifiedCallSite] = []
        self._attribution = Attribution(Findings())
        self._add([dot.token for dot in dots if dot.is_certain])

    def _add(self, dots: Sequence[int]) -> None:
        tokens, links = self._tokens, []
        for dot in dots:
            offset = tokens[dot].start
            self._dots.append(offset)
            try:
                chain = read_chain(tokens, dot)
                found = [LinkedCall(self._unit, call) for call in chain.calls]
            except SyntaxProblem as problem:
                self._malformed[offset] = f"in this unified call, {problem.message}"
                continue
            if not chain.has_call or any(link.suspends for link in found):
                self._malformed[offset] = _SUSPENDS if chain.has_call else _NO_CALL
            else:
                links += found
                self._note_unlinked(dot)
        self._unit.claimed_calls.update(link.end for link in links)
        for group in grouped(links):
            span = tokens.index_at(group[0].start), tokens.index_at(group[0].end)
            self._sites.append(UnifiedCallSite(self._unit, group, is_pointed_to(tokens, *span)))

    def _note_unlinked(self, dot: int) -> None:
        tokens = self._tokens
        link = tokens.after(dot - 1)
        if tokens.word(dot - 1) == "(" and tokens.word(link) in (".", "->"):
            self._unlinked.append(range(*tokens.span(link, link + 2)))

    def sites(self) -> list[int]:
        return self._dots

    def contribute(self, plan: Plan) -> None:
        plan.needs_bodies = True
        plan.rewrites += [Rewrite(dot, dot + 1, [" "]) for dot in self._dots]
        for site in self._sites:
            site.contribute(plan)

    def learn(self, findings: Findings, attribution: Attribution) -> None:
        self._attribution, self._problems = attribution, findings.problems
        for site in self._sites:
            site.learn(findings, attribution)
        expecting = {p.place.offset for p in findings.problems if p.is_a(Kind.EXPECTED)}
        self._add([self._doubtful.pop(at) for at in sorted(self._doubtful) if at in expecting])

    def prune(self) -> bool:
        return any([site.prune() for site in self._sites])  # noqa: C419 (each must prune)

    def errors(self, reporter: Reporter) -> Iterator[Diagnostic]:
        for offset, message in self._malformed.items():
            yield reporter.error(offset, message)
        for problem in self._problems:
            if problem.is_a(Kind.NO_MEMBER) and not problem.place.is_generated:
                for span in (each for each in self._unlinked if problem.place.offset in each):
                    yield reporter.error(span.start, f"{problem.message}; {_UNLINKED}")
        for site in self._sites:
            yield from verdicts.errors(site, self._attribution, reporter)

    def doubts(self, reporter: Reporter) -> Iterator[Diagnostic]:
        doubts = [
            each
            for site in self._sites
            for each in verdicts.doubts(site, self._attribution, reporter)
        ]
        yield from [each for each in doubts if each.message != verdicts.UNRESOLVED] or doubts

    def reliances(self) -> Iterator[Reliance]:
        for site in self._sites:
            yield from verdicts.reliances(site)

    def resolutions(self, reporter: Reporter) -> Iterator[Resolution]:
        for site in self._sites:
            yield from verdicts.resolutions(site, reporter)
