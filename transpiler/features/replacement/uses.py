"""Finds the calls that may pick a replacement function: by name, or by an operator's marks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ...calls.text import is_pointed_to
from ...clang.facts import Construct
from ...clang.findings import Findings
from ...engine.unit import Unit
from ...syntax.brackets import SyntaxProblem
from ...syntax.nodes import Call, Operation, Subscript
from ...syntax.parser import parse_expression
from .forwarding import BRACKETS, OPERATOR
from .site import PossibleCall
from .syntax import find_calls


class Uses:
    """`pending` has the offsets that await inspection, a name's with the end of its call."""

    def __init__(self, unit: Unit, declared: Iterable[int]) -> None:
        self._unit = unit
        self._tokens = unit.expanded.tokens
        self._considered = set(declared)
        self.pending: dict[int, int | None] = {}

    def add_name(self, name: str) -> None:
        for index, closer in find_calls(self._tokens, name):
            self._consider(index, closer)

    def _consider(self, index: int, closer: int | None) -> None:
        if (offset := self._tokens[index].start) not in self._considered:
            self._considered.add(offset)
            self.pending[offset] = closer

    def learn(self, findings: Findings) -> list[PossibleCall]:
        """Those that the last pass showed to be calls."""
        found: list[PossibleCall] = []
        for offset in sorted(self.pending.keys() & findings.constructs.keys()):
            found += self._at(offset, self.pending.pop(offset), findings.constructs[offset])
        for label, place in findings.marks:
            if label in (BRACKETS, OPERATOR) and place.offset and not place.is_generated:
                self._add_marked(self._tokens.index_at(place.offset), label)
        return found

    def _add_marked(self, index: int, label: str) -> None:
        tokens = self._tokens
        if tokens.word(index) != "operator":
            for each in tokens.brackets_of_call(index) if label == BRACKETS else [index]:
                self._consider(each, None)
        elif tokens.word(opener := tokens.after(index + 1)) == "(":
            self._consider(index, tokens.partner(opener))

    def _at(self, offset: int, closer: int | None, construct: Construct) -> Iterator[PossibleCall]:
        tokens, by_name = self._tokens, closer is not None
        index = tokens.index_at(offset)
        if not by_name and tokens.word(index) in ("(", "["):
            closer = tokens.partner(index)
        if closer is not None and (not by_name or construct.role in ("expression", "unknown")):
            first, stop = tokens.postfix_start(closer), closer + 1
        elif closer is None and construct.operation:
            first, stop = map(tokens.index_at, construct.operation)
        else:
            return
        try:
            node = parse_expression(tokens.items(first, stop))
            if not isinstance(node, Call | Subscript | Operation):
                return
            if isinstance(node, Operation):
                *left, right = node.operands
                if not (left[0].end if left else node.start) <= offset < right.start:
                    return  # a postfix or a rewritten operator
            candidate = PossibleCall(self._unit, node, by_name, construct.is_outside_templates)
        except SyntaxProblem:
            return
        if not candidate.suspends and not is_pointed_to(self._unit, first, stop):
            yield candidate
