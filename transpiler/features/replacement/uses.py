"""Finds the calls that may pick a replacement function: by name, or by an operator's marks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ...calls.text import CallText, is_pointed_to
from ...clang.facts import Construct
from ...clang.findings import Findings
from ...engine.unit import Unit
from ...syntax.brackets import SyntaxProblem
from ...syntax.nodes import Call, Expansion, Node, Operation, Subscript
from ...syntax.parser import parse_expression
from .awaiting import AwaitingCall
from .fidelity import COMPARISONS
from .forwarding import BRACKETS, IMPLIED, OPERATOR
from .implicit import ImplicitCalls, implicit_calls
from .operators import Kind, OperatorText
from .site import PossibleCall
from .syntax import find_calls

_ALTERNATIVE = {"and": "&&", "or": "||", "not_eq": "!="}


class Uses:
    """`pending` has the offsets that await inspection, a name's with the end of its call."""

    def __init__(self, unit: Unit, declared: Iterable[int]) -> None:
        self._unit = unit
        self._tokens = unit.expanded.tokens
        self._considered = set(declared)
        self.pending: dict[int, int | None] = {}
        self.implicit: dict[int, ImplicitCalls] = {}
        self._marked: set[int] = set()

    def add_name(self, name: str) -> None:
        for index, closer in find_calls(self._tokens, name):
            self._consider(index, closer)

    def _consider(self, index: int, closer: int | None) -> None:
        if (offset := self._tokens[index].start) not in self._considered:
            self._considered.add(offset)
            self.pending[offset] = closer

    def learn(self, findings: Findings) -> list[CallText]:
        """Those that the last pass showed to be calls."""
        found: list[CallText] = []
        for offset in sorted(self.pending.keys() & findings.constructs.keys()):
            found += self._at(offset, self.pending.pop(offset), findings.constructs[offset])
        for label, place in findings.marks:
            if label not in (BRACKETS, OPERATOR, IMPLIED) or not place.offset or place.is_generated:
                continue
            index = self._tokens.index_at(place.offset)
            if label != BRACKETS and index not in self._marked:
                self._marked.add(index)
                found += self._fold(index)
                if implicit := implicit_calls(self._unit, index):
                    self.implicit.setdefault(*implicit)
            if label != IMPLIED and self._tokens.word(index) not in ("...", ":", "->"):
                self._add_marked(index, label)
        return found

    def _fold(self, dots: int) -> Iterator[OperatorText]:
        """Clang locates each operator of a fold at the ellipsis."""
        tokens, opener = self._tokens, self._tokens.parent(dots)
        closer = tokens.partner(opener)
        if tokens.word(dots) != "..." or tokens.word(opener) != "(":
            return
        sides = [(opener + 1, dots - 1), (dots + 2, closer)]
        nodes = [Node(*tokens.span(*side)) for side in sides if side[0] < side[1]]
        is_left = dots == opener + 1 or len(nodes) == 2
        pack = nodes[-is_left]
        nodes[-is_left] = Expansion(pack.start, pack.end, pack)
        symbol = tokens.word(dots + 1 if is_left else dots - 1)
        whole = Node(*tokens.span(opener, closer + 1))
        kind: Kind = "left fold" if is_left else "right fold"
        text = OperatorText(self._unit, whole, nodes, _ALTERNATIVE.get(symbol, symbol), kind)
        if not text.suspends:
            yield text

    def _add_marked(self, index: int, label: str) -> None:
        tokens = self._tokens
        if tokens.word(index) != "operator":
            for each in tokens.brackets_of_call(index) if label == BRACKETS else [index]:
                self._consider(each, None)
        elif tokens.word(opener := tokens.after(index + 1)) == "(":
            self._consider(index, tokens.partner(opener))

    def _at(self, offset: int, closer: int | None, construct: Construct) -> Iterator[CallText]:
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
                is_postfix = not left and right.end <= offset and node.operator in ("++", "--")
                if not (
                    is_postfix or (left[0].end if left else node.start) <= offset < right.start
                ):
                    return
            if not is_pointed_to(self._unit, first, stop):
                yield from self._texts(node, by_name, construct.is_outside_templates)
        except SyntaxProblem:
            return

    def _texts(
        self, node: Call | Subscript | Operation, by_name: bool, is_outside_templates: bool
    ) -> Iterator[CallText]:
        if isinstance(node, Operation):
            is_postfix = node.operands[-1].end < node.end
            if is_postfix or node.operator in COMPARISONS:
                kind: Kind = "postfix" if is_postfix else "comparison"
                text = OperatorText(self._unit, node, node.operands, node.operator, kind)
                yield from () if text.suspends else (text,)
            if is_postfix:
                return
        call = PossibleCall(self._unit, node, by_name, is_outside_templates)
        if not call.suspends:
            yield call
        elif (awaiting := AwaitingCall(self._unit, node, by_name, False)).is_deducible:
            yield awaiting
