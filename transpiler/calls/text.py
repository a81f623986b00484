"""One call in the text: its operands, its key, and the tentative calls that are made with them."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import cached_property

from ..clang.facts import TentativeCall, TentativeOwner
from ..clang.findings import Findings
from ..clang.messages import Kind, names_generated_code
from ..clang.model import Type
from ..engine.attribution import Attribution
from ..engine.keys import USUAL_HINTS, KeyWriter
from ..engine.unit import Unit
from ..rewrite.plan import RUNTIME, Copy, Keep, Owned, Owner, Piece
from ..syntax.lexer import LITERAL, code_tokens, one_line, readable
from ..syntax.nodes import Bracketed, Call, Expansion, Member, Name, Node
from ..syntax.words import shape_of
from .signatures import declared_function, is_in_signature

Operands = Sequence[Sequence[Piece]]
Form = Callable[[Operands], list[Piece]]
# A null pointer constant, which its type does not tell from another number.
_ZERO = re.compile(r"[(\s]*(?:0[xXbB]?[0']*[uUlLzZ]*|__null)[)\s]*")
_LAMBDA = re.compile(r"\[.*\].*\{", re.DOTALL)
# These have no side effect, and none can change what they denote.
_VARIABLE = re.compile(r"[(\s]*(?:\*\s*this|(?:this\s*->)?[\w\s.:]+)[)\s]*")
_LITERAL = re.compile(rf"{LITERAL}|-?[\d.]\w*|true|false|nullptr")
ARGUMENT_DEPENDENT = "argument-dependent"
_BY_NAME = ("free", "member", ARGUMENT_DEPENDENT)
_LIST = "::declcall_probe_list"


def listed(operands: Operands) -> list[Piece]:
    return [piece for operand in operands for piece in (", ", *operand)][1:]


def called(callee: Sequence[Piece], operands: Operands) -> list[Piece]:
    return [*callee, "(", *listed(operands), ")"]


def is_pointed_to(unit: Unit, first: int, stop: int) -> bool:
    """Whether the tokens are the whole operand of a `declcall`."""
    tokens = unit.expanded.tokens
    first -= tokens.word(first - 1) == "."
    while tokens.word(first - 1) == "(" and tokens.partner(first - 1) == stop:
        first, stop = first - 1, stop + 1
        if tokens.word(first - 1) in unit.keywords:
            return True
    return False


class CallText:
    """With `arrow`, the first operand is what `->` reaches from the first node."""

    def __init__(
        self, unit: Unit, whole: Node, nodes: Sequence[Node], name: Name | None, arrow: bool
    ) -> None:
        self.text = unit.expanded.text
        self.number = next(unit.numbers)
        self.start, self.end = whole.start, whole.end
        self.nodes = nodes
        self.name = name
        self.arrow = arrow
        self.identity = unit.expanded.stable_position(self.start), self.written
        self.is_in_signature = is_in_signature(unit.expanded, self.start)
        # What tells a call in a signature from one that reads alike in another function's.
        self.home = declared_function(unit.expanded, self.start) if self.is_in_signature else None
        # These have no type, or one that does not tell all, so a tentative call has their own text.
        self._verbatim = {i for i, node in enumerate(nodes) if self._has_no_type(node)}
        self._dropped: set[int] = set()

    def _has_no_type(self, node: Node) -> bool:
        node = node.pattern if isinstance(node, Expansion) else node
        is_braced = isinstance(node, Bracketed) and node.group.text == "{}"
        return is_braced or bool(_ZERO.fullmatch(self.text, node.start, node.end))

    @cached_property
    def shape(self) -> tuple[object, ...]:
        return shape_of(self.text, self.start, self.end)

    @cached_property
    def has_lambda(self) -> bool:
        return bool(_LAMBDA.search(self.text, self.start, self.end))

    def has_lambda_in(self, operand: int) -> bool:
        node = self.nodes[operand]
        return bool(_LAMBDA.search(self.text, node.start, node.end))

    @property
    def has_argument_dependent_lookup(self) -> bool:
        """False if the name of the callee is in parentheses."""
        return True

    @property
    def follows_a_call(self) -> bool:
        """Whether the first operand is a chain of calls, with no lambda."""
        first = self.nodes[0] if self.nodes else None
        is_chain = isinstance(first, Call) and isinstance(first.callee, Member)
        return is_chain and not self.has_lambda

    @cached_property
    def is_order_observable(self) -> bool:
        """Whether it can matter if the first operand is evaluated before or after the others."""
        if len(self.nodes) < 2 or self.starts_with_pack:
            return False
        first, *rest = (self.text[node.start : node.end] for node in self.nodes)
        is_variable = _VARIABLE.fullmatch(first) and (not self.arrow or first == "this")
        return not (is_variable or all(map(_LITERAL.fullmatch, rest)))

    @property
    def suspends(self) -> bool:
        """Whether an operand awaits or yields, which no unevaluated copy of it can."""
        words = (token.text for token in code_tokens(self.text, self.start, self.end))
        return not self.has_lambda and any(word in ("co_await", "co_yield") for word in words)

    @property
    def written(self) -> str:
        return readable(one_line(self.text[self.start : self.end]).strip())

    @property
    def starts_with_pack(self) -> bool:
        return any(isinstance(node, Expansion) for node in self.nodes[:1])

    def is_typed(self, index: int) -> bool:
        return index < len(self.nodes) and index not in self._verbatim

    def member_name(self) -> list[Piece]:
        """As it stands after a dot, on an object that may be dependent."""
        name = self.name
        assert name
        head = self.text[name.start : name.identifier.start]
        keyword = (
            "template " if name.template_arguments is not None and "template" not in head else ""
        )
        return [
            Copy(name.start, name.identifier.start),
            keyword,
            Copy(name.identifier.start, name.end),
        ]

    def _operand(self, index: int, text: Piece) -> list[Piece]:
        return [f"(*{RUNTIME}arrow(", text, "))"] if self.arrow and not index else [text]

    def kept(self, quiet: bool = False) -> list[list[Piece]]:
        return [self._operand(i, Keep(n.start, n.end, quiet)) for i, n in enumerate(self.nodes)]

    def copied(self) -> list[list[Piece]]:
        return [self._operand(i, Copy(n.start, n.end)) for i, n in enumerate(self.nodes)]

    def types(self, observed: bool = True) -> list[Piece]:
        """A list of types for each operand."""
        lists: list[list[Piece]] = []
        for index, node in enumerate(self.nodes):
            inner = node.pattern if isinstance(node, Expansion) else node
            operand = self._operand(index, Copy(inner.start, inner.end, observed))
            dots = "..." if isinstance(node, Expansion) else ""
            typed = [
                Owned(Owner(self.number, "operand", index), ["decltype((", *operand, "))", dots])
            ]
            lists.append([f"{_LIST}<", *typed * self.is_typed(index), ">"])
        return listed(lists)

    def operand_types(self, tentative: TentativeCall) -> list[Type | None]:
        """With packs expanded."""
        each = (types if self.is_typed(i) else [None] for i, types in enumerate(tentative.operands))
        return [of for types in each for of in types]

    def closure(self, slot: str, form: Form, splits_first: bool = False) -> list[Piece]:
        """A lambda that tries the form on stand-ins for the operands. Its key is `DeclcallKey`."""
        head, lists = ["class... DeclcallKey"], [f"{_LIST}<DeclcallKey...>*"]
        operands: list[Sequence[Piece]] = []
        for index, node in enumerate(self.nodes):
            is_pack, names = isinstance(node, Expansion), []
            if not self.is_typed(index):
                operands.append([Copy(node.start, node.end)])
            elif not is_pack or (splits_first and not index):
                names.append((f"Declcall{index}", ""))
            if is_pack and self.is_typed(index):
                names.append((f"DeclcallPack{index}", "..."))
            head += [f"class{dots} {name}" for name, dots in names]
            lists.append(f"{_LIST}<{', '.join(map(''.join, names))}>*")
            operands += [[f"{RUNTIME}as<{name}>(){dots}"] for name, dots in names]
        if slot in _BY_NAME:  # It keeps the call dependent, whatever else it has.
            operands.append(["declcall_none..."])
        shield: list[Piece] = []
        alias = "denoted" if slot == "value" else "tried"
        start = f"decltype([]<{', '.join(head)}>({', '.join(lists)}, auto... declcall_none)"
        if slot == ARGUMENT_DEPENDENT and self.name:
            name = Copy(self.name.identifier.start, self.name.identifier.end)
            shield = ["using ::declcall_probe_shields::", name, "; "]
        body = [
            " constexpr -> void { ",
            *shield,
            f"using {alias} = decltype((",
            *form(operands),
            ")); })",
        ]
        return [", ", Owned(TentativeOwner(self.number, slot), [start, *body])]

    def key(self) -> list[Piece]:
        """The parts that the meaning depends on, each after a comma."""
        return [
            Owned(Owner(self.number, "part", index), [", ", *part])
            for index, (operand, part) in enumerate(self._parts)
            if index not in self._dropped and (operand is None or self._is_keyed(operand))
        ]

    def _is_keyed(self, operand: int) -> bool:
        node = self.nodes[operand]
        if self.text[node.start] == "[" and self.text[node.end - 1] == "}":
            return False  # Each copy of a lambda has a type of its own.
        return self.is_typed(operand) or isinstance(node, Bracketed | Expansion)

    @cached_property
    def _parts(self) -> list[tuple[int | None, Sequence[Piece]]]:
        writer = KeyWriter(self.text, (self.start, self.end), USUAL_HINTS)
        parts: list[tuple[int | None, Sequence[Piece]]] = []
        parts += [
            (None, part) for part in (writer.of_name(self.name, True, True) if self.name else ())
        ]
        for index, node in enumerate(self.nodes):
            parts += [(index, part) for part in writer.of_argument(node)]
        return parts

    def learn(self, findings: Findings, attribution: Attribution) -> bool:
        """Gives up the types that an operand or a part turns out not to have. True if any."""
        before = len(self._verbatim) + len(self._dropped)
        for index in range(len(self.nodes)):
            problems = attribution.of(Owner(self.number, "operand", index))
            if any(p.is_a(Kind.UNRESOLVED_OVERLOAD) for p in problems):
                self._verbatim.add(index)
        for index, (operand, _) in enumerate(self._parts):
            owner = Owner(self.number, "part", index)
            problems = [
                p for p in attribution.of(owner) if operand is None or not self.is_typed(operand)
            ]
            is_sure = any(not names_generated_code(problem.message) for problem in problems)
            if is_sure or owner in findings.side_effects:
                self._dropped.add(index)
        return len(self._verbatim) + len(self._dropped) > before
