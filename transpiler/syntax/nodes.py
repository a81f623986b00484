"""The shape of an expression. Coordinates are offsets into the text that was lexed."""

from __future__ import annotations

from dataclasses import dataclass

from .brackets import Group


@dataclass(frozen=True)
class Node:
    """Any expression; as itself, one whose inside does not matter here."""

    start: int
    end: int


@dataclass(frozen=True)
class Name(Node):
    """An id-expression. The qualifier ends with its `::`."""

    qualifier: Node | None
    identifier: Node
    template_arguments: tuple[Node, ...] | None


@dataclass(frozen=True)
class Member(Node):
    object: Node
    arrow: bool
    name: Name


@dataclass(frozen=True)
class Call(Node):
    callee: Node
    arguments: Group


@dataclass(frozen=True)
class Subscript(Node):
    object: Node
    arguments: Group


@dataclass(frozen=True)
class Operation(Node):
    """A unary or binary operator with its operands."""

    operator: str
    operands: tuple[Node, ...]


@dataclass(frozen=True)
class Bracketed(Node):
    """A parenthesized expression or a braced list."""

    group: Group


@dataclass(frozen=True)
class Expansion(Node):
    """A pack expansion."""

    pattern: Node
