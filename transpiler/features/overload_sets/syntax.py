"""Finds the names that stand as a whole operand, uncalled, near an error."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ...syntax.tokens import TYPE_KEYWORDS, Tokens

# These mean the same in every scope.
UNIVERSAL_NAMES = TYPE_KEYWORDS | {"std", "true", "false", "nullptr"}
_NOT_NAMES = TYPE_KEYWORDS | {"this", "true", "false", "nullptr", "typename", "new", "using"}
_BINARY = (
    *("<", ">", "<<", ">>", "|", "+", "-", "*", "/", "%", "^", "==", "!=", "<=", ">=", "<=>"),
    *("&&", "||", ".*", "->*", "+=", "-=", "*=", "/=", "%=", "^=", "&=", "|=", "<<=", ">>="),
)
_OPENS = ("(", "{", "[", ",", "=", "return", "co_return", "co_yield", "?", ":", *_BINARY)
_CLOSES = (")", "}", ",", ";", "]", ":", *_BINARY)


class BareName(NamedTuple):
    """Tokens: `first` may be an `&`, and the qualifier is from `name` up to `last`.

    In a class member access, `link` is the `.` or `->`, and the object starts at `name`.
    """

    first: int
    name: int
    last: int
    arguments: int
    stop: int
    link: int | None = None


def bare_name_at(tokens: Tokens, first: int) -> BareName | None:
    if tokens.word(first - 1) not in _OPENS and not _may_end_cast(tokens, first - 1):
        return None
    if tokens.word(first) == "::" and tokens.word(first - 1) in (">", ">>"):
        return None
    name = first + (tokens.word(first) == "&")
    return _name_at(tokens, first, name) or _member_at(tokens, first, name)


def _may_end_cast(tokens: Tokens, index: int) -> bool:
    return tokens.word(index) == ")" and not tokens.ends_operand(index)


def _member_at(tokens: Tokens, first: int, start: int) -> BareName | None:
    """A postfix-expression that ends with the name of a member."""
    index, link = start, None
    while (word := tokens.word(index)) not in ("", "?", "="):
        after = tokens.after_angles(index) if word == "<" and tokens.is_name(index - 1) else None
        if after and tokens.word(after) in ("(", "{", "::"):
            index = after
        elif word in _CLOSES:
            break
        else:
            link = index if word in (".", "->") else link
            index = tokens.after(index)
    if link is None or link == start or tokens.postfix_start(link - 1) != start:
        return None
    member = _name_at(tokens, first, link + 1)
    return member._replace(name=start, link=link) if member else None


def _name_at(tokens: Tokens, first: int, name: int) -> BareName | None:
    index = name + (tokens.word(name) == "::")
    while True:
        index += tokens.word(index) == "template"
        last = index
        index += tokens.word(index) == "~"
        if not tokens.is_name(index) or tokens.word(index) in _NOT_NAMES:
            return None
        if tokens.word(index) == "operator":
            if tokens[index + 1].kind != "punctuator" or tokens.word(index + 1) == "::":
                return None
            index = tokens.after(index + 1)
        else:
            index = tokens.after(index + (tokens.word(index) == "decltype"))
        arguments = index
        if tokens.word(index) == "<":
            index = tokens.after_angles(index) or index
        if tokens.word(index) != "::":
            break
        index += 1
    if tokens.word(index) not in _CLOSES or tokens.word(last) == "decltype":
        return None
    return BareName(first, name, last, arguments, index)


def bare_names_near(tokens: Tokens, index: int) -> list[BareName]:
    """The one at the token, or else the operands of the construct that starts there."""
    for first in range(index, max(index - 24, 0), -1):
        found = bare_name_at(tokens, first)
        if found and index < found.stop and found.arguments > index:
            inner = _operands(tokens, index) if index < found.last else ()
            return [found, *inner, *_operands(tokens, found.stop)]
    return list(_operands(tokens, index))


def default_arguments(tokens: Tokens, name: int) -> list[BareName]:
    """Those in the head of the template that is declared at the token."""
    head = tokens.level(tokens.declaration_start(name), name)
    found = (bare_name_at(tokens, index + 1) for index in head if tokens.word(index) == "=")
    return [each for each in found if each]


def _operands(tokens: Tokens, index: int) -> Iterator[BareName]:
    """Up to the end of the first bracket that has any, and so short of a later call's."""
    angles = 0
    while (word := tokens.word(index)) not in ("", ";", ")", "]", "}"):
        if word == "," and not angles:
            return
        if found := bare_name_at(tokens, index):
            yield found
        angles = max(angles + (word == "<") - {">": 1, ">>": 2}.get(word, 0), 0)
        if word in ("(", "{", "[") and (inner := list(_inside(tokens, index))):
            yield from inner
            if not _may_end_cast(tokens, tokens.partner(index)):
                return
        index = tokens.after(index)


def _inside(tokens: Tokens, opener: int) -> Iterator[BareName]:
    members = list(tokens.level(opener + 1, tokens.partner(opener)))
    for index in members if all(tokens.word(each) != ";" for each in members) else ():
        if found := bare_name_at(tokens, index):
            yield found
        elif tokens.word(index) in ("(", "{") and tokens.word(index - 1) in _OPENS:
            yield from _inside(tokens, index)
