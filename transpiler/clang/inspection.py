"""Finds what a token is part of, by going down the one path of the tree that leads to it."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Literal

from clang.cindex import BinaryOperator, Cursor, CursorKind, TranslationUnit, TypeKind

from . import overloads
from .facts import Construct, Declared, Parameter
from .library import CLASSES, FUNCTIONS, as_bytes, declaration_text, node_of, template_kind
from .reader import Reader

_OPERATIONS = (
    CursorKind.BINARY_OPERATOR,
    CursorKind.COMPOUND_ASSIGNMENT_OPERATOR,
    CursorKind.UNARY_OPERATOR,
    CursorKind.CALL_EXPR,
)
# A structured binding is unexposed.
_VARIABLES = (CursorKind.VAR_DECL, CursorKind.PARM_DECL, CursorKind.UNEXPOSED_DECL)
_COMPARISONS = ("==", "!=", "not_eq", "<", ">", "<=", ">=", "<=>")
_TEMPLATE_PARAMETERS = (
    CursorKind.TEMPLATE_TYPE_PARAMETER,
    CursorKind.TEMPLATE_NON_TYPE_PARAMETER,
    CursorKind.TEMPLATE_TEMPLATE_PARAMETER,
)
_TEMPLATES = (
    CursorKind.FUNCTION_TEMPLATE,
    CursorKind.CLASS_TEMPLATE,
    CursorKind.CLASS_TEMPLATE_PARTIAL_SPECIALIZATION,
)


def inspect(
    unit: TranslationUnit, reader: Reader, file: str, positions: Mapping[int, int]
) -> dict[int, Construct]:
    """`positions` has the place in `file` of each offset of the expanded text."""
    paths = _Paths(unit, file)
    return {
        at: _construct(reader, paths.to(position), position) for at, position in positions.items()
    }


class _Paths:
    def __init__(self, unit: TranslationUnit, file: str) -> None:
        self._file = file
        self._roots = self._spans(unit.cursor)
        self._children: dict[tuple[int, int], list[tuple[int, int, Cursor]]] = {}

    def _spans(self, parent: Cursor) -> list[tuple[int, int, Cursor]]:
        extents = ((child.extent, child) for child in parent.get_children())
        return [
            (extent.start.offset, extent.end.offset, child)
            for extent, child in extents
            if extent.start.file and extent.start.file.name == self._file
        ]

    def to(self, position: int) -> list[Cursor]:
        """From the outside inward. An operator's name spans its brackets, so a later child wins."""
        path: list[Cursor] = []
        spans = self._roots
        while around := [cursor for start, end, cursor in spans if start <= position < end]:
            found = around[-1 if path and path[-1].kind.is_expression() else 0]
            key = (found._kind_id, node_of(found))
            if key not in self._children:
                self._children[key] = self._spans(found)
            path.append(found)
            spans = [] if found.kind.is_reference() else self._children[key]
        return path


def _construct(reader: Reader, path: list[Cursor], position: int) -> Construct:
    if not path:
        return Construct("unknown")
    last = path[-1]
    named = next((c for c in reversed(path) if c.location.offset == position), None)
    if named is not None and named.kind.is_declaration():
        is_function = named.kind in FUNCTIONS
        return Construct("declaration", _declared(reader, named, path) if is_function else None)
    if last.kind.is_reference() and last.kind != CursorKind.OVERLOADED_DECL_REF:
        return Construct("reference")
    if not last.kind.is_expression() and not last.kind.is_reference():
        return Construct("unknown")
    target = last.referenced
    is_function = last.kind.is_reference() or (target is not None and target.kind in FUNCTIONS)
    span = None
    if operation := _operation(path, position):
        first, after = reader.place(operation.extent.start), reader.end_place(operation.extent.end)
        span = None if first.offset is None or after is None else (first.offset, after)
    is_function |= last.kind == CursorKind.MEMBER_REF_EXPR
    found = overloads.of_name(reader, last, path)
    is_outside = not any(map(_is_templated, path))
    return Construct("expression", None, span, is_function, found, is_outside, _denoted(path))


def _denoted(path: list[Cursor]) -> Literal["variable", "member"] | None:
    name = next((c for c in reversed(path) if not c.kind.is_reference()), path[-1])
    if name.kind == CursorKind.CXX_THIS_EXPR or name.kind == CursorKind.MEMBER_REF_EXPR:
        return "member"
    found = name.referenced if name.kind == CursorKind.DECL_REF_EXPR else None
    if found is None or name.type.get_canonical().is_const_qualified():
        return None
    if found.kind == CursorKind.TEMPLATE_NON_TYPE_PARAMETER:
        return "variable" if found.type.kind == TypeKind.LVALUEREFERENCE else None
    return "variable" if found.kind in _VARIABLES else None


def _operation(path: list[Cursor], position: int) -> Cursor | None:
    """A rewritten comparison is an unexposed expression, around operators that are not written."""
    found = [c for c in reversed(path) if c.kind in _OPERATIONS or _is_rewritten(c)]
    if _is_failed_operation(path[-1], position):
        return path[-1]
    if rewritten := next(filter(_is_rewritten, found), None):
        token = next((t for t in rewritten.get_tokens() if t.location.offset == position), None)
        if token and token.spelling in _COMPARISONS:
            end = token.extent.end.offset
            found = [
                c for c in found if c.extent.start.offset < position < end < c.extent.end.offset
            ]
    return next(iter(found), None)


def _is_failed_operation(cursor: Cursor, position: int) -> bool:
    """What Clang keeps of an ill-formed operator is an unexposed expression with its operands."""
    operands = [*cursor.get_children()] if cursor.kind == CursorKind.UNEXPOSED_EXPR else []
    if len(operands) != 2:
        return False
    return bool(operands[0].extent.end.offset <= position < operands[1].extent.start.offset)


def _is_rewritten(cursor: Cursor) -> bool:
    is_unexposed = cursor.kind == CursorKind.UNEXPOSED_EXPR
    return bool(is_unexposed and cursor.binary_operator != BinaryOperator.Invalid)


def _declared(reader: Reader, function: Cursor, path: list[Cursor]) -> Declared:
    def parameter(cursor: Cursor) -> Parameter:
        is_value = cursor.kind == CursorKind.PARM_DECL
        is_pack = (
            cursor.type.spelling.endswith("...")
            if is_value
            else "..." in declaration_text(cursor).rpartition(">")[2]
        )
        start, at = (
            reader.place(each).offset or 0 for each in (cursor.extent.start, cursor.location)
        )
        return Parameter(as_bytes(cursor.spelling), start, at, is_pack)

    children = list(function.get_children())
    start = function.location.offset
    parameters = [c for c in children if c.kind == CursorKind.PARM_DECL]
    around = path[: [node_of(c) for c in path].index(node_of(function))]
    holder = next((c for c in reversed(around) if c.kind in CLASSES or c.kind in FUNCTIONS), None)
    enclosing = holder if holder is not None and holder.kind in CLASSES else None
    kind = function.kind
    if kind == CursorKind.FUNCTION_TEMPLATE:
        kind = template_kind(function)
    facts = {
        "templated": any(map(_is_templated, (*around, function))),
        "template": function.kind == CursorKind.FUNCTION_TEMPLATE,
        "in a block": holder is not None and enclosing is None,
        "member": function.semantic_parent.kind in CLASSES,
        "variadic": function.type.is_function_variadic(),
        "redeclared": node_of(function.canonical) != node_of(function),
        "virtual": function.is_virtual_method(),
        "static": function.is_static_method(),
        "special": kind in (CursorKind.CONSTRUCTOR, CursorKind.DESTRUCTOR),
        "conversion": kind == CursorKind.CONVERSION_FUNCTION,
    }
    return Declared(
        tuple(parameter(c) for c in parameters if c.location.offset > start),
        tuple(parameter(c) for c in children if c.kind in _TEMPLATE_PARAMETERS),
        None if enclosing is None else as_bytes(enclosing.spelling),
        "" if enclosing is None else _keyword(enclosing),
        0 if enclosing is None else reader.place(enclosing.location).offset or 0,
        frozenset(fact for fact, holds in facts.items() if holds),
    )


def _is_templated(cursor: Cursor | None) -> bool:
    """To libclang, a variable template is an unexposed declaration."""
    if cursor is None or cursor.kind == CursorKind.TRANSLATION_UNIT:
        return False
    if cursor.kind.is_declaration():
        is_template = re.search("TEMPLATE|CONCEPT|UNEXPOSED", cursor.kind.name)
        return bool(is_template) or _is_templated(cursor.semantic_parent)
    if cursor.kind != CursorKind.LAMBDA_EXPR:
        return False
    types = (c.type.get_canonical() for c in cursor.get_children() if c.kind.is_declaration())
    return any("type-parameter" in each.spelling for each in types)


def _keyword(of: Cursor) -> str:
    kind = template_kind(of) if of.kind in _TEMPLATES else of.kind
    return "class" if kind == CursorKind.CLASS_DECL else "struct"
