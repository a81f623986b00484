"""Finds the user's class and variable templates, and the arguments that they are given."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, NamedTuple

from ...syntax.tokens import TYPE_KEYWORDS, Tokens

_CLASS_KEYS = ("struct", "class", "union")
_TYPES = (["class"], ["typename"])
_NO_VARIABLE = {"using", "concept", "friend", "operator", "template", *_CLASS_KEYS}


class Parameter(NamedTuple):
    """`name` is empty if there is none, and would then stand ahead of the token `stop`."""

    kind: Literal["type", "placeholder", "other"]
    name: str
    dots: str
    stop: int


class Head(NamedTuple):
    """A definition. `body` is the brace of a class, and None for a variable."""

    name: int
    parameters: tuple[Parameter, ...]
    body: int | None
    is_primary: bool
    # Whether each instance has a variable of its own that is no constant.
    has_state: bool
    # The name of the class that it is a member of.
    owner: str


def heads(tokens: Tokens) -> Iterator[Head]:
    for keyword in tokens.find("template"):
        start = tokens.after_angles(keyword + 1) if tokens.word(keyword + 1) == "<" else None
        if start is None or tokens.word(keyword - 1) in ("<", ",") or start == keyword + 3:
            continue
        parameters = tuple(_parameter(tokens, each) for each in listed_in(tokens, keyword + 1))
        if head := _class(tokens, start) or _variable(tokens, start):
            outer = _enclosing_class(tokens, keyword)
            yield head._replace(parameters=parameters, owner=tokens.word(outer) if outer else "")


def listed_in(tokens: Tokens, angle: int) -> Iterator[range]:
    """The items of a list in angle brackets. One that ends in half a `>>` has that whole token."""
    last = (tokens.after_angles(angle) or angle + 1) - 1
    first = index = angle + 1
    while index < last:
        if tokens.word(index) == ",":
            yield range(first, index)
            first = index + 1
        is_angle = tokens.word(index) == "<" and tokens.is_name(index - 1)
        index = (is_angle and tokens.after_angles(index)) or tokens.after(index)
    if first < index:
        yield range(first, index)


def _outside_angles(tokens: Tokens, index: int) -> Iterator[int]:
    """The tokens of a declaration up to its end or its first brace, which is the last of them."""
    while tokens.word(index) not in ("", "}"):
        yield index
        if tokens.word(index) in (";", "{"):
            return
        index = (tokens.word(index) == "<" and tokens.after_angles(index)) or tokens.after(index)


def _parameter(tokens: Tokens, span: range) -> Parameter:
    stop = next(
        (i for i in tokens.level(span.start, span.stop) if tokens.word(i) == "="), span.stop
    )
    words = [tokens.word(index) for index in range(span.start, stop)]
    is_named = len(words) > 1 and tokens.is_name(stop - 1) and words[-2] != "::"
    is_named &= words[-1] not in (*TYPE_KEYWORDS, "class", "typename")
    kind = [each for each in words[: len(words) - is_named] if each != "..."]
    return Parameter(
        "placeholder" if kind[-1:] == ["auto"] else "type" if kind in _TYPES else "other",
        words[-1] if is_named else "",
        "..." * ("..." in words),
        stop,
    )


def _class_name(tokens: Tokens, start: int) -> int | None:
    """If the declaration defines a class."""
    head = list(_outside_angles(tokens, start))
    key = next((index for index in head if tokens.word(index) in _CLASS_KEYS), None)
    if key is None or tokens.word(head[-1]) != "{":
        return None
    names = (i for i in head if i > key and tokens.is_name(i) and tokens.word(i + 1) != "(")
    name = next((i for i in names if tokens.word(i + 1) != "::"), None)
    return name if name and tokens.word(name + 1) in ("{", ":", "<", "final") else None


def _enclosing_class(tokens: Tokens, member: int) -> int | None:
    brace = tokens.parent(member)
    return _class_name(tokens, tokens.declaration_start(brace)) if brace >= 0 else None


def _class(tokens: Tokens, start: int) -> Head | None:
    if (name := _class_name(tokens, start)) is None:
        return None
    *_, body = _outside_angles(tokens, start)
    inside = range(body, tokens.partner(body))
    statics = (i for i in inside if tokens.word(i) in ("static", "thread_local"))
    has_state = any(_is_mutable(tokens, index) for index in statics)
    return Head(name, (), body, tokens.word(name + 1) != "<", has_state, "")


def _is_mutable(tokens: Tokens, specifier: int) -> bool:
    """Whether the declaration around the specifier may be that of a variable that can change."""
    words = [tokens.word(i) for i in _outside_angles(tokens, tokens.declaration_start(specifier))]
    declarator = words[: words.index("=")] if "=" in words else words
    is_function = "(" in declarator and "decltype" not in declarator
    is_member = _enclosing_class(tokens, specifier) is not None
    return "constexpr" not in words and not (is_function and is_member)


def _variable(tokens: Tokens, start: int) -> Head | None:
    name = None
    words = []
    for index in _outside_angles(tokens, start):
        word = tokens.word(index)
        if word in _NO_VARIABLE or (word == "(" and tokens.word(index - 1) != "decltype"):
            return None
        if word in ("=", ";", "{"):
            break
        words.append(word)
        name = index if tokens.is_name(index) else name
    if name is None or tokens.word(name - 1) == "::" or tokens.word(name + 1) == "<":
        return None
    return Head(name, (), None, True, "constexpr" not in words, "")


def template_ids(tokens: Tokens, head: Head) -> Iterator[int]:
    """The `<` of each list of arguments for the template that nothing is deduced from."""
    for name in tokens.find(tokens.word(head.name)):
        after = tokens.after_angles(name + 1) if tokens.word(name + 1) == "<" else None
        if after is None:
            continue
        outer = name
        while tokens.word(tokens.parent(outer)) in ("(", "["):
            outer = tokens.parent(outer)
        words = [tokens.word(i) for i in tokens.level(tokens.declaration_start(outer), outer)]
        is_deducible = "template" in words or (outer != name and tokens.is_name(after))
        if not is_deducible or {"using", ":"} & {*words} or ("=" in words and head.body is None):
            yield name + 1
