"""Reads what an unresolved name finds."""

from __future__ import annotations

import re

from clang.cindex import AccessSpecifier, Cursor, CursorKind, LinkageKind, TranslationUnit

from .library import CLASSES, FUNCTIONS, as_bytes, call_operator, node_of, overloads_of
from .model import Named, Namespace
from .observations import Overloads
from .operands import surroundings_of
from .reader import Reader


def read(unit: TranslationUnit, reader: Reader, channel: Cursor) -> Overloads | None:
    """None if the name is not that of several functions, or of a template."""
    closure, place = (channel.get_template_argument_type(i) for i in (1, 2))
    call = next(
        (c for c in closure.get_declaration().walk_preorder() if c.kind == CursorKind.CALL_EXPR),
        None,
    )
    name = None if call is None else list(call.get_children())[-1]
    while name is not None and name.kind in (CursorKind.UNARY_OPERATOR, CursorKind.PAREN_EXPR):
        name = next(name.get_children(), None)
    found = [] if name is None else overloads_of(name)
    functions = {
        node_of(each.canonical): each for one in found for each in _underlying(unit, one)
    }.values()
    if not found or any(each.kind not in FUNCTIONS for each in functions):
        return None
    homes = [reader.scope(each.semantic_parent) for each in found]
    is_member = isinstance(homes[0], Named)
    if not is_member and not all(isinstance(home, Namespace) for home in homes):
        homes = [reader.scope(each.semantic_parent) for each in functions]  # used in a block
    around = surroundings_of(reader, place.get_declaration(), call_operator(place), False)
    return Overloads(
        tuple(sorted(_content(each) for each in functions)),
        tuple(dict.fromkeys(home for home in homes if isinstance(home, Namespace))),
        as_bytes(found[0].semantic_parent.spelling) if is_member else None,
        any(_is_in_block(each) for each in functions),
        any(each.linkage != LinkageKind.EXTERNAL for each in functions),
        all(
            each.access_specifier in (AccessSpecifier.PUBLIC, AccessSpecifier.INVALID)
            for each in found
        ),
        around.classes,
    )


def _underlying(unit: TranslationUnit, found: Cursor) -> list[Cursor]:
    """What a using-declaration stands for."""
    if found.kind != CursorKind.UNEXPOSED_DECL:
        return [found]
    return overloads_of(Cursor.from_location(unit, found.location))


def _content(function: Cursor) -> str:
    """The same in every unit: the name of the file that an internal function is in does not count."""
    return re.sub(r"^c:[^@]*", "", as_bytes(function.get_usr()))


def _is_in_block(function: Cursor) -> bool:
    parent = function.lexical_parent
    return parent is not None and parent.kind in FUNCTIONS and parent.kind not in CLASSES
