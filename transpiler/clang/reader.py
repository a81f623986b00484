"""Turns libclang's types and declarations into the model."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Literal

from clang import cindex
from clang.cindex import (
    AccessSpecifier,
    Cursor,
    CursorKind,
    TemplateArgumentKind,
    TypeKind,
)

from ..base.diagnostics import Location
from . import printed
from .findings import Place
from .library import (
    CLASSES,
    FUNCTIONS,
    as_bytes,
    as_plain_function,
    declaration_text,
    is_final,
    is_half_built,
    is_inline_namespace,
    node_of,
)
from .model import (
    GLOBAL,
    Array,
    Body,
    Builtin,
    Function,
    Named,
    Namespace,
    Pointer,
    Qualified,
    Redirection,
    Scope,
    Signature,
    Type,
    Value,
)
from .redirections import holder_call, holder_of
from .specifiers import specifiers_of

_SIGILS = {TypeKind.POINTER: "*", TypeKind.LVALUEREFERENCE: "&", TypeKind.RVALUEREFERENCE: "&&"}
_KEYWORDS = {
    CursorKind.CLASS_DECL: "class",
    CursorKind.UNION_DECL: "union",
    CursorKind.ENUM_DECL: "enum",
}
# Spellings that GCC and Clang both take under -Wpedantic.
_PORTABLE = {
    TypeKind.NULLPTR: "decltype(nullptr)",
    TypeKind.INT128: "__int128_t",
    TypeKind.UINT128: "__uint128_t",
}
_HIDDEN = (AccessSpecifier.PRIVATE, AccessSpecifier.PROTECTED)
_REFERENCE_QUALIFIERS = ("", " &", " &&")


class Reader:
    """For one parse."""

    def __init__(
        self,
        place: Callable[[cindex.SourceLocation], Place],
        end_place: Callable[[cindex.SourceLocation], int | None],
    ) -> None:
        self.place = place
        self.end_place = end_place
        self._types: dict[int, Type] = {}
        self._scopes: dict[int, Scope] = {}
        self._functions: dict[int, Function] = {}

    def type(self, of: cindex.Type) -> Type:
        of = of.get_canonical()
        address = of.data[0]
        if address not in self._types:
            found = self._unqualified(of)
            qualifiers = ("const " if of.is_const_qualified() else "") + (
                "volatile " if of.is_volatile_qualified() else ""
            )
            self._types[address] = _qualify(found, qualifiers.strip())
        return self._types[address]

    def _unqualified(self, of: cindex.Type) -> Type:
        kind = of.kind
        if kind in _SIGILS:
            return Pointer(self.type(of.get_pointee()), _SIGILS[kind])
        if kind in (TypeKind.RECORD, TypeKind.ENUM):
            found = self.scope(of.get_declaration())
            assert isinstance(found, Named)
            return found
        if kind == TypeKind.MEMBERPOINTER:
            return Pointer(self.type(of.get_pointee()), "*", self.type(of.get_class_type()))
        if kind == TypeKind.FUNCTIONPROTO:
            return self._signature(of)
        if kind in (TypeKind.CONSTANTARRAY, TypeKind.INCOMPLETEARRAY):
            size = of.get_array_size()
            return Array(self.type(of.get_array_element_type()), size if size >= 0 else None)
        if kind == TypeKind.VECTOR:
            element = of.element_type.spelling
            return Builtin(f"{element} __attribute__((vector_size({of.get_size()})))")
        name = re.sub(r"^((const|volatile) )+", "", as_bytes(of.spelling))
        return Builtin(_PORTABLE.get(kind, name.replace("_Complex", "__complex__")))

    def _signature(self, of: cindex.Type) -> Signature:
        parameters, result = list(of.argument_types()), of.get_result()
        is_variadic, spelling = of.is_function_variadic(), of.spelling
        qualifiers = ""
        if ") const" in spelling or ") volatile" in spelling:
            listed = ", ".join([p.spelling for p in parameters] + (["..."] if is_variadic else []))
            qualifiers = printed.method_qualifiers(spelling, result.spelling, f"({listed})")
        return Signature(
            self.type(result),
            tuple(map(self.type, parameters)),
            is_variadic,
            qualifiers + _REFERENCE_QUALIFIERS[of.get_ref_qualifier().value],
            of.get_exception_specification_kind().name in ("BASIC_NOEXCEPT", "DYNAMIC_NONE"),
        )

    def scope(self, cursor: Cursor | None) -> Scope:
        if cursor is None or cursor.kind == CursorKind.TRANSLATION_UNIT:
            return GLOBAL
        node = node_of(cursor)
        if node not in self._scopes:
            self._scopes[node] = self._scope(cursor)
        return self._scopes[node]

    def _scope(self, cursor: Cursor) -> Scope:
        kind, parent = cursor.kind, self.scope(cursor.semantic_parent)
        if kind == CursorKind.NAMESPACE and isinstance(parent, Namespace):
            name = "" if cursor.is_anonymous() else as_bytes(cursor.spelling)
            return Namespace(parent, name, is_inline_namespace(cursor))
        if kind in CLASSES or kind == CursorKind.ENUM_DECL:
            return self._named(cursor, parent)
        if kind in FUNCTIONS and is_half_built(cursor):
            return Body((parent,))
        if kind in FUNCTIONS:  # Without its result type, which may be one of its own classes.
            parameters = tuple(self.type(parameter.type) for parameter in cursor.get_arguments())
            return Body((parent, parameters, *self._function_arguments(cursor)))
        return parent

    def _named(self, cursor: Cursor, scope: Scope) -> Named:
        name, of = as_bytes(cursor.spelling), cursor.type
        place = self.place(cursor.location)
        is_closure = name.startswith("(lambda")
        if name.startswith("(") or cursor.is_anonymous():
            name = ""
        identity = (place.offset, place.location) if not name or isinstance(scope, Body) else None
        if is_closure and not isinstance(scope, Body):  # One text, maybe many instantiations.
            calls = (m.displayname for m in of.get_methods() if m.spelling == "operator()")
            identity = (place.offset, printed.without_positions(next(calls, "")))  # type: ignore[assignment]
        template = cursor.specialized_template
        return Named(
            scope,
            name,
            self._class_arguments(cursor) if template else None,
            identity,
            keyword=_KEYWORDS.get(cursor.kind, "struct"),
            offset=None if place.is_generated else place.offset,
            is_public=_primary(cursor).access_specifier not in _HIDDEN,
            is_closure=is_closure,
            size=of.get_size() if cursor.is_definition() else 0,
            is_final=is_final(template or cursor),
        )

    def _class_arguments(self, cursor: Cursor) -> tuple[Type | Value, ...] | None:
        """Those that clang prints: it leaves out the ones that have their default."""
        display, of = printed.without_positions(as_bytes(cursor.displayname)), cursor.type
        if "<" not in display or of.get_num_template_arguments() < 0:
            return None
        texts = printed.template_arguments(display, display.index("<"))
        types = map(of.get_template_argument_type, range(len(texts)))
        return tuple(
            _value(cursor, index, text) if each.kind == TypeKind.INVALID else self.type(each)
            for index, (text, each) in enumerate(zip(texts, types, strict=True))
        )

    def function(self, cursor: Cursor) -> Function:
        node = node_of(cursor)
        if node not in self._functions:
            self._functions[node] = self._function(cursor)
        return self._functions[node]

    def _function(self, cursor: Cursor) -> Function:
        scope = self.scope(cursor.semantic_parent)
        arguments, printed_arguments = self._function_arguments(cursor)
        declaration = cursor if arguments is None else cursor.specialized_template or cursor
        is_member = isinstance(scope, Named)
        is_friend = not is_member and _is_friend(declaration)
        place = self.place(declaration.canonical.location)
        was_hidden = not is_member and not is_friend and _is_friend(declaration.canonical)
        if was_hidden or place.is_generated:
            place = self.place(declaration.location)
        is_virtual = is_member and cursor.is_virtual_method()
        is_hidden_friend = is_friend and _is_friend(declaration.canonical)
        signature = self.type(cursor.type)
        assert isinstance(signature, Signature)
        return Function(
            scope,
            as_bytes(cursor.spelling),
            signature,
            _member_kind(cursor) if is_member else "free",
            arguments,
            printed_arguments,
            place.location or (Location("", 0, 0) if place.offset is None else place.offset),
            is_public=not is_member or declaration.access_specifier not in _HIDDEN,
            is_conversion=cursor.kind == CursorKind.CONVERSION_FUNCTION,
            friend_of=self.scope(declaration.lexical_parent) if is_hidden_friend else None,
            specifiers=specifiers_of(cursor, in_full=is_friend or is_virtual),
            symbol=as_bytes(cursor.mangled_name) if is_virtual else "",
            redirection=self._redirection(cursor) if place.owner else None,
        )

    def _redirection(self, function: Cursor) -> Redirection | None:
        if (call := holder_call(function)) is None:
            return None
        declaration, defaults = holder_of(call)
        holder = self.scope(declaration)
        assert isinstance(holder, Named)
        return Redirection(self.function(call.referenced), holder, defaults)

    def _function_arguments(
        self, cursor: Cursor
    ) -> tuple[tuple[Type | Value, ...] | None, tuple[str, ...]]:
        function = as_plain_function(cursor)
        count = function.get_num_template_arguments()
        if count < 0:
            return None, ()
        kinds = [_argument_kind(function, index) for index in range(count)]
        texts: list[str] = []
        if any(kind != TemplateArgumentKind.TYPE.value for kind in kinds):
            name = as_bytes(cursor.spelling)
            texts = printed.specialization_arguments(declaration_text(cursor), name)
        arguments: list[Type | Value] = []
        for index, kind in enumerate(kinds):
            if kind == TemplateArgumentKind.TYPE.value:
                arguments.append(self.type(function.get_template_argument_type(index)))
            elif kind != TemplateArgumentKind.PACK.value and index < len(texts):
                arguments.append(Value(texts[index]))
            else:
                break
        return tuple(arguments), tuple(texts)


def _argument_kind(function: Cursor, index: int) -> int:
    return int(cindex.conf.lib.clang_Cursor_getTemplateArgumentKind(function, index))


def _value(specialization: Cursor, index: int, text: str) -> Value:
    """An explicit specialization is printed as it was written, with the names of its own scope."""
    is_named = re.search(r"\b(?!true|false)[^\W\d]", text) and "'" not in text
    is_explicit = (
        is_named and specialization.location != specialization.specialized_template.location
    )
    if is_explicit and _argument_kind(specialization, index) == TemplateArgumentKind.INTEGRAL.value:
        return Value(text, specialization.get_template_argument_value(index))
    return Value(text)


def _qualify(inner: Type, qualifiers: str) -> Type:
    if not qualifiers:
        return inner
    if isinstance(inner, Array):
        return Array(_qualify(inner.inner, qualifiers), inner.size)
    return inner if isinstance(inner, Qualified) else Qualified(inner, qualifiers)


def _primary(cursor: Cursor) -> Cursor:
    """The declaration that a class was first written in, which alone has its access."""
    while (template := cursor.specialized_template) is not None and template != cursor:
        cursor = template
    return cursor


def _is_friend(declaration: Cursor) -> bool:
    parent = declaration.lexical_parent
    return parent is not None and parent.kind in CLASSES


def _member_kind(cursor: Cursor) -> Literal["static", "member", "explicit object"]:
    if cursor.is_static_method():
        return "static"
    first = next(cursor.get_arguments(), None)
    is_explicit = first is not None and declaration_text(first).startswith("this ")
    return "explicit object" if is_explicit else "member"
