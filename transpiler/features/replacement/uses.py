"""Finds the calls that may pick a replacement function: by name, or by an operator's marks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property

from ...calls.signatures import is_in_signature
from ...calls.text import CallText, is_pointed_to
from ...clang import messages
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
        # Clang reports no marked call while it checks a constraint.
        symbol = name.removeprefix("operator ").replace(" ", "")
        symbols = {"==": ("==", "!="), "<=>": COMPARISONS[2:], "()": (), "[]": ("[",)}
        if name.startswith("operator ") and symbol not in ("&&", "||", ",", "->"):
            for each in symbols.get(symbol, (symbol,)):
                for index in self._tokens.find(each):
                    if index in self._constraints:
                        self._consider(index, None)

    @cached_property
    def _constraints(self) -> set[int]:
        """The tokens of the definitions of concepts, and of bracketed constraints."""
        tokens, found = self._tokens, set(self._concepts)
        for index in tokens.find("requires"):
            stop = tokens.after(index + 1) if tokens.word(index + 1) == "(" else index + 1
            found.update(range(index, tokens.after(stop) if tokens.word(stop) == "{" else stop))
        return found

    @cached_property
    def _concepts(self) -> set[int]:
        tokens, found = self._tokens, set[int]()
        for index in tokens.find("concept"):
            ends = (i for i in tokens.level(index, len(tokens)) if tokens.word(i) == ";")
            found.update(range(index + 3, next(ends, index)))
        return found

    def _consider(self, index: int, closer: int | None) -> None:
        if (offset := self._tokens[index].start) not in self._considered:
            self._considered.add(offset)
            self.pending[offset] = closer

    def learn(self, findings: Findings) -> list[CallText]:
        """Those that the last pass showed to be calls."""
        found: list[CallText] = []
        for offset in sorted(self.pending.keys() & findings.constructs.keys()):
            found += self._at(offset, self.pending.pop(offset), findings.constructs[offset])
        # A templated `==` has a deduced result, so its rewritten calls fail at first.
        failed = ((OPERATOR, p.place) for p in findings.problems if p.is_a(messages.Kind.NOT_BOOL))
        for label, place in (*findings.marks, *failed):
            if label not in (BRACKETS, OPERATOR, IMPLIED) or not place.offset or place.is_generated:
                continue
            for index in self._with_redeclarations(self._tokens.index_at(place.offset)):
                found += self._learn_mark(index, label)
        for each in found:  # A concept has one declaration, so no other has to read the same.
            each.is_in_signature &= self._tokens.index_at(each.start) not in self._concepts
        return found

    def _with_redeclarations(self, index: int) -> list[int]:
        """Clang instantiates one declaration of a template, and all must be probed alike."""
        tokens, expanded = self._tokens, self._unit.expanded
        if index in self._marked or not is_in_signature(expanded, tokens[index].start):
            return [index]
        alike = (
            each
            for each in tokens.find(tokens.word(index))
            if all(tokens.word(each + step) == tokens.word(index + step) for step in (-1, 1))
        )
        return [each for each in alike if is_in_signature(expanded, tokens[each].start)]

    def _learn_mark(self, index: int, label: str) -> Iterator[OperatorText]:
        if label != BRACKETS and index not in self._marked:
            self._marked.add(index)
            yield from self._fold(index)
            implicit = implicit_calls(self._unit, index)
            if implicit and not is_in_signature(self._unit.expanded, implicit[1].at):
                self.implicit.setdefault(*implicit)
        if label != IMPLIED and self._tokens.word(index) not in ("...", ":", "->"):
            self._add_marked(index, label)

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
        elif closer is None and (requirement := self._requirement(index)):
            first, stop = requirement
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

    def _requirement(self, index: int) -> tuple[int, int] | None:
        """The expression of a simple or compound requirement, which libclang does not look into."""
        tokens, opener = self._tokens, self._tokens.parent(index)
        if index not in self._constraints or tokens.word(opener) != "{":
            return None
        closer = tokens.partner(opener)
        ends = [opener, *(i for i in tokens.level(opener + 1, closer) if tokens.word(i) == ";")]
        first = max(end for end in ends if end < index) + 1
        stop = min(end for end in (*ends, closer) if end > index)
        return None if tokens.word(first) in ("typename", "requires", "{") else (first, stop)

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
