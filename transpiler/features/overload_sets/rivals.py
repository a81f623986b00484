"""Finds the functions that argument-dependent lookup could add to the set of an unqualified name.

With none, the name means what its qualified form does, and the two get one type in every unit.
The tokens tell, since libclang does not list what a precompiled header declares. A doubt counts as
a declaration.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from ...clang.facts import Overloads
from ...clang.model import namespaces
from ...source.expanded import Expanded
from ...syntax.tokens import Tokens

_TEMPLATED = re.compile(r"\btemplate\b|[(,]\s*[\w:\s]*\bauto\b[^=;(){]*[,)]")
_ENDS_A_TYPE = ("*", "&", "&&", ">", ">>", ")", "]")


class _Declared(NamedTuple):
    """`home` has the names of its namespaces, and is None for a friend."""

    offset: int
    home: tuple[str, ...] | None
    is_internal: bool


class Rivals(NamedTuple):
    exist: bool
    are_internal: bool = False


class RivalFinder:
    def __init__(self, expanded: Expanded) -> None:
        self._expanded = expanded

    def of(self, name: str, overloads: Overloads, offset: int) -> Rivals:
        """For a point of deduction at the offset."""
        if not name.isidentifier():
            return Rivals(True)  # An operator has its built-in candidates.
        expanded = self._expanded
        homes = {tuple(each.name for each in namespaces(home)) for home in overloads.homes}
        own = list(_declarations(expanded.tokens, name))
        foreign = [each for each in own if each.home not in homes]
        if foreign:
            return Rivals(True, any(each.is_internal for each in foreign))
        is_templated = self.is_templated(offset)
        if is_templated and any(each.offset > offset for each in own):
            return Rivals(True)
        word = re.compile(rf"\b{name}\s*\(")
        if len(word.findall(expanded.trace.text)) <= len(word.findall(expanded.text)):
            return Rivals(False)
        return Rivals(any(each.home not in homes for each in _declarations(self._whole, name)))

    def is_templated(self, offset: int) -> bool:
        """Whether the point of deduction may be a point of instantiation."""
        expanded = self._expanded
        return bool(
            _TEMPLATED.search(expanded.text, expanded.outline.before(offset).offset, offset)
        )

    @cached_property
    def _whole(self) -> Tokens:
        """With the toolchain's headers."""
        return Tokens(self._expanded.trace.text)


def _declarations(tokens: Tokens, name: str) -> Iterator[_Declared]:
    for index in tokens.find(name):
        follows_a_type = tokens.is_name(index - 1) or tokens.word(index - 1) in _ENDS_A_TYPE
        is_called = tokens.word(index + 1) in ("(", "[")
        parent = tokens.parent(index)
        if not (follows_a_type and is_called) or tokens.word(parent) not in ("", "{"):
            continue
        head = {tokens.word(i) for i in tokens.level(tokens.declaration_start(index), index)}
        home = _namespaces_around(tokens, parent)
        if "friend" in head:
            yield _Declared(tokens[index].start, None, False)
        elif home is not None and ("=" not in head or "template" in head):
            yield _Declared(tokens[index].start, home, "static" in head or "" in home)


def _namespaces_around(tokens: Tokens, brace: int) -> tuple[str, ...] | None:
    """None if the brace is that of a class or a block."""
    if brace < 0:
        return ()
    head = list(tokens.level(tokens.declaration_start(brace), brace))
    words = [tokens.word(index) for index in head]
    outer = _namespaces_around(tokens, tokens.parent(brace))
    if outer is None or "namespace" not in words:
        return outer if words[-2:-1] == ["extern"] else None
    names = [
        tokens.word(index)
        for index in head[words.index("namespace") + 1 :]
        if tokens.is_name(index)
        and tokens.word(index) != "inline"
        and tokens.word(index + 1) != "("
    ]
    return (*outer, *(names or [""]))
