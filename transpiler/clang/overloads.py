"""Reads what an unresolved name finds."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterable

from clang.cindex import AccessSpecifier, AvailabilityKind, Cursor, CursorKind, LinkageKind

from .facts import Overloads
from .library import CLASSES, FUNCTIONS, as_bytes, node_of, overloads_of
from .model import Namespace
from .reader import Reader

_OPEN = (AccessSpecifier.PUBLIC, AccessSpecifier.INVALID)


def of_channel(reader: Reader, channel: Cursor) -> Overloads | None:
    """For `declcall_probe_named`."""
    closure, place = (channel.get_template_argument_type(i).get_declaration() for i in (1, 2))
    call = next((c for c in closure.walk_preorder() if c.kind == CursorKind.CALL_EXPR), None)
    name = None if call is None else list(call.get_children())[-1]
    while name is not None and name.kind in (CursorKind.UNARY_OPERATOR, CursorKind.PAREN_EXPR):
        name = next(name.get_children(), None)
    around = []
    while (place := place.semantic_parent) is not None:
        around.append(place)
    return None if name is None else of_name(reader, name, around)


def of_name(reader: Reader, name: Cursor, around: Iterable[Cursor]) -> Overloads | None:
    """None unless it is the name of several functions, or of a template."""
    found = overloads_of(name)
    functions = {node_of(f.canonical): f for one in found for f in _underlying(one)}.values()
    if not functions or any(each.kind not in FUNCTIONS for each in functions):
        return None
    homes = [reader.scope(each.semantic_parent) for each in found]
    is_member = found[0].semantic_parent.kind in CLASSES
    if not is_member and not all(isinstance(home, Namespace) for home in homes):
        homes = [reader.scope(each.semantic_parent) for each in functions]  # used in a block
    offsets = (reader.place(each.location).offset for each in found)
    internal = (each for each in functions if each.linkage != LinkageKind.EXTERNAL)
    classes = ((c.spelling, reader.place(c.location).offset) for c in around if c.kind in CLASSES)
    return Overloads(
        tuple(sorted(map(_content, functions))),
        tuple(dict.fromkeys(home for home in homes if isinstance(home, Namespace))),
        as_bytes(found[0].semantic_parent.spelling) if is_member else None,
        any(each.lexical_parent.kind in FUNCTIONS for each in functions),
        tuple(reader.place(each.location).offset or 0 for each in internal),
        all(each.access_specifier in _OPEN for each in found),
        max(sys.maxsize if offset is None else offset for offset in offsets),
        tuple((as_bytes(spelling), offset) for spelling, offset in classes if offset is not None),
        any(each.availability == AvailabilityKind.DEPRECATED for each in functions),
    )


def has_static_member(overloads: Overloads) -> bool:
    """Clang ends the identifier of a static member function with an `S`."""
    return any(member.endswith("#S") for member in overloads.members)


def _underlying(found: Cursor) -> list[Cursor]:
    """What a using-declaration stands for."""
    if found.kind != CursorKind.UNEXPOSED_DECL:
        return [found]
    using = overloads_of(Cursor.from_location(found.translation_unit, found.location))
    return [each for one in using for each in _underlying(one) if one != found]


def _content(function: Cursor) -> str:
    """The same in every unit: an internal function's file does not count."""
    return re.sub(r"^c:[^@]*", "", as_bytes(function.get_usr()))
