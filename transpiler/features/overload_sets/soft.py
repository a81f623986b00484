"""Finds the overloaded names whose call fails only as a substitution, of which Clang says nothing.

Such calls are tried for a few passes, once all else has settled.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from ...calls.text import CallText, Operands, called
from ...clang.findings import Findings
from ...clang.messages import Kind
from ...engine.attribution import Attribution
from ...engine.probing import Probes
from ...engine.unit import Unit
from ...rewrite.plan import Copy, Keep, Piece, Plan, Rewrite
from ...syntax.brackets import SyntaxProblem
from ...syntax.nodes import Call, Member, Name
from ...syntax.parser import parse_arguments, parse_expression
from ...syntax.tokens import Tokens
from .names import Names
from .syntax import BareName, bare_name_at


class _SoftCall(CallText):
    """`names` has the arguments that may be overloaded names, by the index of the operand."""

    def __init__(self, unit: Unit, node: Call) -> None:
        tokens, callee = unit.expanded.tokens, node.callee
        self._callee, self._is_member = callee, isinstance(callee, Member)
        nodes = parse_arguments(node.arguments)
        if isinstance(callee, Member):
            super().__init__(unit, node, [callee.object, *nodes], callee.name, callee.arrow)
        else:
            super().__init__(unit, node, nodes, None, False)
        firsts = (tokens.index_at(each.start) for each in self.nodes)
        found = enumerate(bare_name_at(tokens, first) for first in firsts)
        self.names = {index: bare for index, bare in found if bare and index >= self._is_member}

    def as_written(self, operands: Operands) -> list[Piece]:
        if self._is_member:
            return called(["(", *operands[0], ").", *self.member_name()], operands[1:])
        return called([Copy(self._callee.start, self._callee.end)], operands)

    def probe(self) -> Rewrite:
        probes = Probes(self.number)
        closure = self.closure("member" if self._is_member else "free", self.as_written)
        probes.tried(self.types(), ["void"], closure)
        text: list[Piece] = [Keep(self.start, self.end)]
        return Rewrite(self.start, self.end, probes.ahead_of(text, None), text)


class SoftNames:
    def __init__(self, unit: Unit, names: Names) -> None:
        self._unit = unit
        self._names = names
        self._calls: list[_SoftCall] | None = None
        self._is_trying = False
        # How many names were deduced from when the calls were last tried.
        self._tried_with = -1

    def start(self) -> bool:
        """Tries the calls, unless nothing has changed since. Returns whether it does."""
        if self._calls is None:
            self._calls = list(self._find())
        count = len(self._names.deductions)
        self._is_trying = bool(self._calls) and count != self._tried_with
        self._tried_with = count
        return self._is_trying

    @property
    def is_trying(self) -> bool:
        return self._is_trying

    def contribute(self, plan: Plan) -> None:
        if self._is_trying:
            plan.rewrites += [call.probe() for call in self._calls or ()]

    def learn(self, findings: Findings, attribution: Attribution) -> None:
        calls = self._calls or []
        if any([call.learn(findings, attribution) for call in calls]):  # noqa: C419
            return
        self._is_trying = False
        # The declarations of one template are lowered alike, though Clang instantiates only one.
        shapes = {call.shape for call in calls if _deduces_nothing(call, findings)}
        for call in calls:
            for index, bare in call.names.items() if call.shape in shapes else ():
                if not call.is_typed(index):
                    self._names.consider(bare, -1, "")
        self._calls = [call for call in calls if call.shape not in shapes]

    def _find(self) -> Iterator[_SoftCall]:
        tokens = self._unit.expanded.tokens
        openers = {
            tokens.parent(index)
            for span in _soft_spans(tokens)
            for index in span
            if tokens.word(index - 1) in ("(", ",") and self._may_be_overloaded(index)
        }
        for opener in sorted(each for each in openers if tokens.word(each) == "("):
            closer = tokens.partner(opener)
            try:
                node = parse_expression(tokens.items(tokens.postfix_start(closer), closer + 1))
                if isinstance(node, Call) and isinstance(node.callee, Name | Member):
                    is_claimed = node.end in self._unit.claimed_calls
                    if not is_claimed and tokens.word(opener - 1) not in self._unit.keywords:
                        yield _SoftCall(self._unit, node)
            except SyntaxProblem:
                continue

    def _may_be_overloaded(self, first: int) -> bool:
        """An unqualified name must be declared as a function by the user, not only called."""
        tokens = self._unit.expanded.tokens
        bare: BareName | None = bare_name_at(tokens, first)
        if bare is None or tokens.word(bare.stop) not in (",", ")"):
            return False
        word = tokens.word(bare.last)
        if bare.name < bare.last and bare.link is None:
            return bool(re.search(rf"\b{word}\s*\(", self._unit.expanded.trace.text))
        return any(
            tokens.word(each + 1) == "(" and tokens.word(each - 1) not in ("(", "{", ".", "->", ";")
            for each in tokens.find(word)
        )


def _deduces_nothing(call: _SoftCall, findings: Findings) -> bool:
    tried = findings.tentative_calls.get(call.number, ())
    problems = (p for each in tried for outcome in each.outcomes for p in outcome.problems)
    return any(note.is_a(Kind.NOT_DEDUCED) for problem in problems for note in problem.notes)


def _soft_spans(tokens: Tokens) -> Iterator[range]:
    """The bodies of requires-expressions, and the operands that stand outside any block."""
    for keyword in tokens.find("requires"):
        brace = tokens.after(keyword + 1) if tokens.word(keyword + 1) == "(" else keyword + 1
        is_clause = tokens.word(keyword - 1) in (")", "const", "noexcept") and brace > keyword + 1
        if tokens.word(brace) == "{" and not is_clause:
            yield range(brace, tokens.partner(brace))
    for keyword in (*tokens.find("decltype"), *tokens.find("noexcept"), *tokens.find("sizeof")):
        outer = keyword
        while tokens.word(tokens.parent(outer)) == "(":
            outer = tokens.parent(outer)
        words = {tokens.word(each) for each in range(tokens.declaration_start(outer), keyword)}
        if tokens.word(keyword + 1) == "(" and words & {"template", "->"}:
            yield range(keyword + 2, tokens.partner(keyword + 1))
