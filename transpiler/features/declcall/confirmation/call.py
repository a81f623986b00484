"""The call in an operand, taken apart so that a contest can repeat it at namespace scope."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from ....engine.keys import Hints, KeyWriter, Part
from ....rewrite.plan import RUNTIME, Piece
from ....syntax.brackets import Group, SyntaxProblem
from ....syntax.lexer import QUOTED, RAW_STRING, code_tokens, one_line
from ....syntax.nodes import Bracketed, Call, Expansion, Member, Name, Node, Operation, Subscript
from ....syntax.parser import parse_arguments, unparenthesized
from ....syntax.words import has_lambda

# A literal with no user-defined suffix means the same in any scope.
_PLAIN_LITERAL = re.compile(
    rf"(?:u8|[uUL])?(?:{RAW_STRING}|{QUOTED})|__null"
    r"|(?:0[xX][\da-fA-F']+|0[bB][01']+|[\d.][\d.']*(?:[eE][-+]?\d+)?[fF]?)[uUlLzZ]*"
)
_TYPE = "DECLCALL_TYPE"


class Unrepeatable(Exception):
    """The types of the operands do not tell all that overload resolution goes by."""


@dataclass(frozen=True)
class Typed:
    """An argument that its type stands for, or a pack of such. `index` is into `types`."""

    index: int


@dataclass(frozen=True)
class Braced:
    """Each element has its designator, or an empty one."""

    elements: tuple[tuple[str, Argument], ...]


# A literal stays as it was written, since its value can matter, as that of a null pointer does.
Argument = Typed | Braced | str


class RepeatedCall:
    """`types` has a type, or a pack of types, for each part of the call that the site must give.

    For a member, they start with those of `naming_class` and `object`, which are their indices.
    """

    def __init__(self, text: str, operand: Group, node: Node | None, hints: Hints) -> None:
        tokens = code_tokens(text, operand.start, operand.end)
        has_statement = any(token.text == ";" for token in tokens)
        if has_statement or has_lambda(operand) or not hints.is_call:
            raise Unrepeatable
        self._text = text
        self._writer = KeyWriter(text, (operand.start, operand.end), hints)
        self.types: list[Part] = []
        self.form: Literal["function", "member", "operator"] = "member"
        self.name: Name | None = None
        self.naming_class: int | None = None
        self.object: int | None = None
        self.is_arrow = False
        self.is_named_in_owner = False
        self.omitted_key_parts: set[int] = set()
        self.uses_argument_dependent_lookup = False
        self._operation: Operation | None = None
        if isinstance(node, Call):
            self._read_callee(node.callee, hints)
            self._arguments = self._list(node.arguments)
        elif isinstance(node, Subscript):
            self.object = self._add(self._type_of(node.object))
            self._arguments = self._list(node.arguments)
        elif isinstance(node, Operation) and node.operator == "=":
            self.object = self._add(self._type_of(node.operands[0]))
            self._arguments = [self._argument(node.operands[1])]
        elif isinstance(node, Operation):
            self.form, self._operation = "operator", node
            self._arguments = [self._argument(each) for each in node.operands]
        else:
            raise Unrepeatable

    def arguments(self, operands: Sequence[Sequence[str]]) -> list[str]:
        """`operands` has the expressions that stand for each of `types`."""
        return [text for argument in self._arguments for text in _written(argument, operands)]

    @property
    def reads(self) -> list[Piece]:
        """A type that keeps the variables of the operand in use, and makes no call."""
        pieces = [piece for part in self.types for piece in (", ", *part)][1:]
        marked = (p.replace(_TYPE, "DECLCALL_READ") if isinstance(p, str) else p for p in pieces)
        return [f"{RUNTIME}parts<", *marked, ">"]

    def operation(self, arguments: Sequence[str]) -> str:
        node = self._operation
        assert node
        if len(arguments) > 1:
            return f" {node.operator} ".join(arguments)
        is_postfix = node.start == node.operands[0].start
        return arguments[0] + node.operator if is_postfix else node.operator + arguments[0]

    @property
    def qualifier(self) -> str | None:
        """As it was written, with its last `::`."""
        qualifier = self.name and self.name.qualifier
        return one_line(self._text[qualifier.start : qualifier.end]) if qualifier else None

    def _read_callee(self, written: Node, hints: Hints) -> None:
        callee = unparenthesized(written)
        if isinstance(callee, Member) and hints.calls_by_name:
            self.name = callee.name
            # The site may have no name for a base class, which the object's class does have.
            if "".join((self.qualifier or "").split()) == f"{hints.owner}::":
                self.is_named_in_owner, self.omitted_key_parts = True, {1}
            else:
                self._read_member_name(callee.name)
            self.object, self.is_arrow = (
                self._add(self._type_of(callee.object)),
                callee.arrow,
            )
        elif isinstance(callee, Name) and hints.calls_member:
            self._read_member_name(callee)
            if hints.has_this:
                self.object = self._add(["decltype((*this))"])
        elif isinstance(callee, Name) and hints.calls_by_name:
            self.form, self.name = "function", callee
            self.uses_argument_dependent_lookup = callee is written and not callee.qualifier
        else:
            self.object = self._add(self._type_of(callee))

    def _read_member_name(self, name: Name) -> None:
        self.name = name
        if qualifier := self._writer.class_qualifier(name):
            self.naming_class = self._add(qualifier)

    def _list(self, group: Group) -> list[Argument]:
        return [self._argument(node) for node in _parsed(group)]

    def _argument(self, node: Node) -> Argument:
        if isinstance(node, Expansion):
            if self._is_braced(node.pattern) or self._writer.names_overloads(node.pattern):
                raise Unrepeatable
            return Typed(self._add([*self._type_of(node.pattern), "..."]))
        if isinstance(node, Bracketed) and self._is_braced(node):
            return Braced(tuple(self._elements(node.group)))
        if self._writer.names_overloads(node):
            raise Unrepeatable
        inner = unparenthesized(node)
        tokens = (token.text for token in code_tokens(self._text, inner.start, inner.end))
        if all(map(_PLAIN_LITERAL.fullmatch, tokens)):
            return one_line(self._text[inner.start : inner.end])
        return Typed(self._add(self._type_of(node)))

    def _elements(self, group: Group) -> Iterator[tuple[str, Argument]]:
        done = group.inner_start
        for node in _parsed(group):
            yield one_line(self._text[done : node.start]).lstrip(" ,"), self._argument(node)
            done = node.end

    @staticmethod
    def _is_braced(node: Node) -> bool:
        return isinstance(node, Bracketed) and node.group.text == "{}"

    def _type_of(self, node: Node) -> Part:
        return self._writer.type_of(node, _TYPE)

    def _add(self, part: Part) -> int:
        self.types.append(part)
        return len(self.types) - 1


def _parsed(group: Group) -> list[Node]:
    try:
        return parse_arguments(group)
    except SyntaxProblem:
        raise Unrepeatable from None


def _written(argument: Argument, operands: Sequence[Sequence[str]]) -> Sequence[str]:
    if isinstance(argument, Typed):
        return operands[argument.index]
    if isinstance(argument, Braced):
        elements = (
            designator + text
            for designator, element in argument.elements
            for text in _written(element, operands)
        )
        return [f"{{{', '.join(elements)}}}"]
    return [argument]
