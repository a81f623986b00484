"""Finds each dot that introduces a unified call, and the calls that are linked to it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ...syntax.nodes import Call, Member, Name, Node, Operation, Subscript
from ...syntax.parser import parse_postfix
from ...syntax.tokens import Tokens

_CASTS = ("static_cast", "const_cast", "dynamic_cast", "reinterpret_cast")


class Dot(NamedTuple):
    """One that is not `certain` may be a member access, as in `(name).f()`."""

    token: int
    is_certain: bool


class Chain(NamedTuple):
    """`calls` are from the first to the last. `has_call` counts those that have no name too."""

    calls: list[Call]
    has_call: bool


def find_dots(tokens: Tokens) -> Iterator[Dot]:
    for index in tokens.find("."):
        follows = tokens.ends_operand(index - 1)
        if not follows and not _is_designator(tokens, index):
            yield Dot(index, follows is False)


def _is_designator(tokens: Tokens, index: int) -> bool:
    """With the nested and the array forms of C, which both compilers take."""
    if tokens.word(index - 1) not in ("{", ",") or tokens.word(tokens.parent(index)) != "{":
        return False
    start = index
    while tokens.word(index) == "[" or (tokens.word(index) == "." and tokens.is_name(index + 1)):
        index = tokens.after(index) if tokens.word(index) == "[" else index + 2
    if tokens.word(index) == "{":
        return index > start and tokens.word(tokens.after(index)) in (",", "}")
    return tokens.word(index) == "="


def read_chain(tokens: Tokens, dot: int) -> Chain:
    """Raises `SyntaxProblem` if no postfix-expression follows the dot."""
    rest = tokens.level(dot + 1, len(tokens))
    stop = next((i for i in rest if tokens.word(i) in (";", ")", "]", "}", "?", ":", "=")), dot + 1)
    node: Node | None = parse_postfix(tokens.items(dot + 1, stop), tokens[dot].start)
    calls, has_call = [], False
    while node is not None:
        if isinstance(node, Call):
            is_cast = tokens.text.startswith(_CASTS, node.start) and isinstance(node.callee, Name)
            has_call |= not is_cast
            name = node.callee.name if isinstance(node.callee, Member) else node.callee
            # Only a member can be a destructor, so its call needs no choice.
            if not is_cast and isinstance(name, Name) and tokens.text[name.identifier.start] != "~":
                calls.append(node)
        node = _initial_part(node)
    return Chain(calls[::-1], has_call)


def _initial_part(node: Node) -> Node | None:
    if isinstance(node, Call):
        return node.callee
    if isinstance(node, Member | Subscript):
        return node.object
    return node.operands[0] if isinstance(node, Operation) else None
