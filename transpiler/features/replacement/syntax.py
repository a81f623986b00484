"""Finds what looks like `DECLARATOR = TARGET;`, and the calls that may reach one.

Numbers here are token indices. Clang has the last word on what is a function and what a call.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from ...syntax.tokens import OPERAND_KEYWORDS, TYPE_KEYWORDS, Tokens

SPECIFIERS = frozenset(
    {"static", "inline", "constexpr", "consteval", "friend", "virtual", "extern", "explicit"}
)
_WITH_PARENTHESES = frozenset({"decltype", "alignas", "__attribute__", "explicit"})
_NOT_DECLARATIONS = OPERAND_KEYWORDS | {"using", "typedef", "new", "if", "for", "while", "switch"}
_CLASS_KEYS = ("struct", "class")
_QUALIFIERS = ("const", "volatile", "&", "&&")


@dataclass(frozen=True)
class Head:
    """The parts of a declaration, in the order in which they stand."""

    first: int
    specifiers: int
    name: range
    parameters: int
    qualifiers: range
    result: range
    constraint: range
    equals: int
    semicolon: int


def find_replacements(tokens: Tokens) -> Iterator[Head]:
    for equals in tokens.find("="):
        following = tokens.word(equals + 1)
        is_pure = following == "0" and tokens.word(equals + 2) in (";", ",")
        if is_pure or following in ("default", "delete"):
            continue
        if tokens.word(tokens.parent(equals)) in ("", "{") and (head := _head(tokens, equals)):
            yield head


def _head(tokens: Tokens, equals: int) -> Head | None:
    first = tokens.declaration_start(equals)
    specifiers = _after_template_heads(tokens, first)
    if specifiers is None or (name := _name(tokens, specifiers, equals)) is None:
        return None
    index = start = tokens.after(name.stop)
    while tokens.word(index) in _QUALIFIERS:
        index += 1
    qualifiers, result, constraint = range(start, index), range(0), range(0)
    while index < equals:
        word = tokens.word(index)
        if word == "requires":
            constraint, index = range(index + 1, equals), equals
        elif word == "->":
            rest = tokens.level(index, equals)
            ends = ("requires", "override", "final")
            result = range(index + 1, next((i for i in rest if tokens.word(i) in ends), equals))
            index = result.stop
        elif word in ("noexcept", "override", "final", "__attribute__"):
            index = tokens.after(index + (tokens.word(index + 1) == "("))
        elif word == tokens.word(index + 1) == "[":
            index = tokens.after(index)
        else:
            return None
    rest = tokens.level(equals, len(tokens))
    end = next((i for i in rest if tokens.word(i) in (";", "}")), 0)
    if index != equals or tokens.word(end) != ";":
        return None
    return Head(first, specifiers, name, name.stop, qualifiers, result, constraint, equals, end)


def _after_template_heads(tokens: Tokens, index: int) -> int | None:
    while tokens.word(index) == "template" and tokens.word(index + 1) == "<":
        if (after := tokens.after_angles(index + 1)) is None:
            return None
        index = _after_constraint(tokens, after) if tokens.word(after) == "requires" else after
    return index


def _after_constraint(tokens: Tokens, index: int) -> int:
    while tokens.word(index) in ("requires", "&&", "||", "and", "or"):
        index += 1
        if tokens.word(index) == "requires":
            index = tokens.after(index + 1) if tokens.word(index + 1) == "(" else index + 1
        if tokens.word(index) in ("(", "{"):
            index = tokens.after(index)
            continue
        index -= tokens.word(index) != "::"
        while True:
            index += 2 + (tokens.word(index + 1) == "template")
            if tokens.word(index) == "<":
                index = tokens.after_angles(index) or index
            if tokens.word(index) != "::":
                break
    return index


def _name(tokens: Tokens, start: int, equals: int) -> range | None:
    """The declarator's last name, with any template arguments. Its parameters follow."""
    index = start
    while index < equals:
        word, after = tokens.word(index), index + 1
        if word == "operator":
            rest = tokens.level(tokens.after(after), equals)
            opener = next((i for i in rest if tokens.word(i) == "("), None)
            is_conversion = tokens.is_name(after) or tokens.word(after) == "::"
            is_typed = tokens.name_start(index) > start
            return range(index, opener) if opener and (is_typed or is_conversion) else None
        if word in _WITH_PARENTHESES and tokens.word(after) == "(":
            after = tokens.after(after)
        elif word == tokens.word(after) == "[":
            after = tokens.after(index)
        elif tokens.is_name(index) and word not in _NOT_DECLARATIONS:
            if tokens.word(after) == "<":
                after = tokens.after_angles(after) or equals
            if tokens.word(after) == "(":
                is_typed = tokens.name_start(index) > start and word not in TYPE_KEYWORDS
                return range(index, after) if is_typed or _is_constructor(tokens, index) else None
        elif (tokens[index].kind != "literal" and word not in ("::", "*", "&", "&&")) or (
            index == start and word != "::"
        ):
            return None
        index = after
    return None


def _is_constructor(tokens: Tokens, name: int) -> bool:
    body = tokens.parent(name)
    words = [tokens.word(index) for index in range(tokens.declaration_start(body), body)]
    return any(pair == (key, tokens.word(name)) for pair in pairwise(words) for key in _CLASS_KEYS)


def _only_groups(tokens: Tokens, closer: int) -> bool:
    """Whether the parentheses hold one postfix-expression, and are not those of a call."""
    opener = tokens.partner(closer)
    return tokens.postfix_start(closer) == opener == tokens.postfix_start(closer - 1) - 1


def find_calls(tokens: Tokens, name: str) -> Iterator[tuple[int, int]]:
    """The name, and the closing parenthesis, of what looks like a call by that name."""
    for index in tokens.find(name):
        opener = tokens.after_angles(index + 1) if tokens.word(index + 1) == "<" else index + 1
        while opener and tokens.word(opener) == ")" and _only_groups(tokens, opener):
            opener += 1
        before = tokens.name_start(index) - 1
        is_declared = tokens.is_name(before) and tokens.word(before) != "template"
        if opener and tokens.word(opener) == "(" and not is_declared:
            yield index, tokens.partner(opener)
