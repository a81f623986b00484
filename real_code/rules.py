"""Decides whether one call, in one instantiation, keeps its meaning through a pointer."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from clang.cindex import AccessSpecifier, Cursor, CursorKind, TypeKind

from . import text
from .sites import Form

# Clang or GCC treats these as built-in, or a call of them means something else through a pointer.
_BUILT_IN = re.compile(
    r"__(builtin|atomic|sync|c11_atomic)_\w+|_*(sig)?setjmp|vfork|alloca|operator (new|delete).*"
)
_BUILT_IN_LIBRARY = re.compile(
    r"""forward|forward_like|move_if_noexcept|as_const|_*addressof|declval|_*is_constant_evaluated
      | (str|wcs)(len|n?cmp|chr) | w?mem(cmp|chr)""",
    re.VERBOSE,
)
_TRANSPARENT = (CursorKind.UNEXPOSED_EXPR, CursorKind.PAREN_EXPR)


class Unfit(Exception):
    """The call must stay as it is, for the reason given."""


@dataclass(frozen=True)
class Shape:
    """The way to wrap a call, on which all its instantiations must agree."""

    form: Form
    name_start: int
    arguments_start: int


def callee_of(call: Cursor) -> Cursor | None:
    """libclang does not look through the parentheses of `(std::max)(a, b)`."""
    if call.referenced is not None:
        return call.referenced
    first = next(call.get_children(), None)
    name = None if first is None else _written(first, _TRANSPARENT)
    return name.referenced if name is not None and name.kind == CursorKind.DECL_REF_EXPR else None


def shape_of(call: Cursor, source: str, this_class: Cursor | None) -> Shape:
    start, end = call.extent.start.offset, call.extent.end.offset
    function = callee_of(call)
    opening = text.argument_list(source, start, end)
    if opening is None:
        raise Unfit("operator or implicit call")
    if function is None or function.kind not in (CursorKind.FUNCTION_DECL, CursorKind.CXX_METHOD):
        raise Unfit("indirect call or destructor")
    name = _written(next(call.get_children()), _TRANSPARENT)
    if (
        name.kind not in (CursorKind.DECL_REF_EXPR, CursorKind.MEMBER_REF_EXPR)
        or name.referenced is None
        or name.referenced != function
        or name.extent.end.offset > opening
        or not source.startswith(function.spelling[: len("operator")], name.location.offset)
    ):
        raise Unfit("operator or function object")
    _check_function(function)
    if any(argument.extent.start.file is None for argument in call.get_arguments()):
        raise Unfit("default argument")

    base = next((c for c in name.get_children() if _is_object(c, name)), None)
    if function.kind == CursorKind.FUNCTION_DECL or function.is_static_method():
        if base is not None:
            raise Unfit("static member named through an object")
        return Shape(Form.FREE, start, opening)
    if name.extent.start.offset != start:
        raise Unfit("parenthesized member access")
    if base is None:
        _check_base(this_class, function.semantic_parent, inside=True)
        return Shape(Form.THIS, start, opening)
    return _member_access(function, base, source, opening)


def _member_access(function: Cursor, base: Cursor, source: str, opening: int) -> Shape:
    written = _written(base, (CursorKind.UNEXPOSED_EXPR,))
    if written.kind == CursorKind.CALL_EXPR and written.spelling == "operator->":
        raise Unfit("overloaded operator->")
    after = text.tokens(source, base.extent.end.offset, opening)
    if not after or after[0][1] not in (".", "->"):
        raise Unfit("in a macro")
    offset, operator = after[0]
    object_type = written.type.get_canonical()
    if operator == "->":
        if object_type.kind != TypeKind.POINTER:
            raise Unfit("overloaded operator->")
        object_type = object_type.get_pointee()
    inside = written.kind == CursorKind.CXX_THIS_EXPR
    _check_base(object_type.get_declaration(), function.semantic_parent, inside=inside)
    return Shape(Form(operator), offset, opening)


def _is_object(child: Cursor, name: Cursor) -> bool:
    """Tells the object expression from an expression in a template argument list."""
    return bool(
        name.kind == CursorKind.MEMBER_REF_EXPR
        and child.kind.is_expression()
        and child.extent.start.offset == name.extent.start.offset
    )


def _written(expression: Cursor, kinds: tuple[CursorKind, ...]) -> Cursor:
    """Looks through implicit conversions and materialized temporaries."""
    while expression.kind in kinds:
        children = list(expression.get_children())
        if len(children) != 1:
            break
        expression = children[0]
    return expression


def _check_function(function: Cursor) -> None:
    name = function.spelling
    if _BUILT_IN.fullmatch(name):
        raise Unfit("built-in function")
    if function.kind == CursorKind.FUNCTION_DECL and function.location.is_in_system_header:
        is_cast = name == "move" and len(function.type.argument_types()) == 1
        if is_cast or _BUILT_IN_LIBRARY.fullmatch(name):
            raise Unfit("built-in function")


def _check_base(derived: Cursor | None, base: Cursor, *, inside: bool) -> None:
    """[expr.mptr.oper] asks for an unambiguous and accessible base class."""
    if derived is None or list(_paths(derived, base, inside)) != [True]:
        raise Unfit("inaccessible or ambiguous base")


def _paths(derived: Cursor, base: Cursor, inside: bool) -> Iterator[bool]:
    """Yields, for each path to the base class, whether it is accessible."""
    if derived.canonical == base.canonical:
        yield True
        return
    for specifier in derived.type.get_bases():
        accessible = inside or specifier.access_specifier == AccessSpecifier.PUBLIC
        for rest in _paths(specifier.type.get_canonical().get_declaration(), base, False):
            yield accessible and rest
