"""Every unified call of a translation unit."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...base.diagnostics import Diagnostic
from ...calls.errors import UNRESOLVED
from ...calls.site import grouped
from ...calls.text import is_pointed_to
from ...clang.findings import Findings
from ...clang.messages import Kind
from ...engine.attribution import Attribution
from ...engine.lowering import Lowering
from ...engine.reports import Reporter
from ...engine.unit import Unit
from ...rewrite.plan import Plan, Rewrite
from ...syntax.brackets import SyntaxProblem
from .site import LinkedCall, UnifiedCallSite
from .syntax import Dot, read_chain

_NO_CALL = "an expression that starts with a dot must hold a function call; remove the dot"
_UNLINKED = "parentheses end a unified call, so this is an ordinary member access"
_SUSPENDS = (
    "cannot lower a unified call with an operand that awaits or yields; name its result first"
)


class UnifiedCallLowering(Lowering):
    def __init__(self, unit: Unit, dots: Sequence[Dot]) -> None:
        super().__init__(unit)
        self._tokens = tokens = unit.expanded.tokens
        # These introduce a call only if clang expects an expression there.
        self._doubtful = {tokens[dot.token].start: dot.token for dot in dots if not dot.is_certain}
        self._dots: list[int] = []
        self._malformed: dict[int, str] = {}
        # The members that are named right after a chain in parentheses.
        self._unlinked: list[range] = []
        self._sites: list[UnifiedCallSite] = []
        self._add([dot.token for dot in dots if dot.is_certain])

    def _add(self, dots: Sequence[int]) -> None:
        tokens, links = self._tokens, []
        for dot in dots:
            offset = tokens[dot].start
            self._dots.append(offset)
            try:
                chain = read_chain(tokens, dot)
                found = [LinkedCall(self.unit, call) for call in chain.calls]
            except SyntaxProblem as problem:
                self._malformed[offset] = f"in this unified call, {problem.message}"
                continue
            if not chain.has_call or any(link.suspends for link in found):
                self._malformed[offset] = _SUSPENDS if chain.has_call else _NO_CALL
            else:
                links += found
                self._note_unlinked(dot)
        self.unit.claimed_calls.update(link.end for link in links)
        for group in grouped(links):
            span = tokens.index_at(group[0].start), tokens.index_at(group[0].end)
            self._sites.append(UnifiedCallSite(self.unit, group, is_pointed_to(self.unit, *span)))

    def _note_unlinked(self, dot: int) -> None:
        tokens = self._tokens
        link = tokens.after(dot - 1)
        if tokens.word(dot - 1) == "(" and tokens.word(link) in (".", "->"):
            self._unlinked.append(range(*tokens.span(link, link + 2)))

    @property
    def sites(self) -> Sequence[UnifiedCallSite]:
        return self._sites

    def uses(self) -> list[int]:
        return self._dots

    def contribute(self, plan: Plan) -> None:
        plan.needs_bodies = True
        plan.rewrites += [Rewrite(dot, dot + 1, [" "]) for dot in self._dots]
        super().contribute(plan)

    def learn(self, findings: Findings, attribution: Attribution) -> None:
        super().learn(findings, attribution)
        expecting = {p.place.offset for p in findings.problems if p.is_a(Kind.EXPECTED)}
        self._add([self._doubtful.pop(at) for at in sorted(self._doubtful) if at in expecting])

    def errors(self, reporter: Reporter) -> Iterator[Diagnostic]:
        for offset, message in self._malformed.items():
            yield reporter.error(offset, message)
        for problem in self.findings.problems:
            if problem.is_a(Kind.NO_MEMBER) and not problem.place.is_generated:
                for span in (each for each in self._unlinked if problem.place.offset in each):
                    yield reporter.error(span.start, f"{problem.message}; {_UNLINKED}")
        yield from super().errors(reporter)

    def doubts(self, reporter: Reporter) -> Iterator[Diagnostic]:
        doubts = list(super().doubts(reporter))
        yield from [each for each in doubts if each.message != UNRESOLVED] or doubts
