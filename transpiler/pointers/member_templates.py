"""Wrappers for a member that no cast singles out among the templates of its name."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from ..clang.model import Function, Named, Type
from ..engine.classes import public_member_template
from ..engine.goals import Expression, Strategy
from ..engine.spelling import Speller
from ..engine.unit import Unit
from ..rewrite.plan import RUNTIME, Declaration
from ..syntax.lexer import one_line
from .devirtualize import definition, in_class, is_in_unnamed_namespace, qualifiers_of
from .thunks import Arguments, argument_lists, template_id

_STRATEGY = "forwarding member"


def wrappers(unit: Unit, function: Function, written: Arguments | None) -> Iterator[Strategy]:
    for arguments in [()] if function.arguments is None else argument_lists(function, written):
        yield from with_arguments(unit, function, arguments)


def with_arguments(unit: Unit, function: Function, arguments: Arguments) -> Iterator[Strategy]:
    """A member works in constant expressions. A shim serves where the class cannot be changed."""
    owner = function.scope
    is_apt = not (function.type.is_variadic or function.is_conversion)
    # A forwarding thunk serves a static member, if it has access.
    is_apt &= function.kind == "member" or (function.kind == "static" and not function.is_public)
    if is_apt and isinstance(owner, Named):
        can_derive = not (owner.is_final or owner.keyword == "union")
        yield partial(_member, unit, function, owner, arguments)
        if function.is_public and can_derive and not is_in_unnamed_namespace(owner):
            yield partial(_shim, function, owner, arguments)


def _shim(function: Function, owner: Named, arguments: Arguments, speller: Speller) -> Expression:
    signature = function.type
    extras: list[Type] = []
    name, arity = template_id(function.name, arguments, extras, speller), len(signature.parameters)
    names = ["Result", *(f"P{i}" for i in range(arity)), *(f"X{i}" for i in range(len(extras)))]
    number, text = definition(
        "pointers/template_shim",
        name=name,
        is_template_id=name.endswith(">"),
        types=names,
        arity=arity,
        **qualifiers_of(function),
    )
    speller.need(Declaration(text))
    types = speller.types((owner, signature.result, *signature.parameters, *extras))
    member = f"&{RUNTIME}template_shim_{number}<{types}>::declcall_direct"
    return Expression(f"static_cast<{speller.type(function.pointer_type)}>({member})", _STRATEGY)


def _member(
    unit: Unit, function: Function, owner: Named, arguments: Arguments, speller: Speller
) -> Expression:
    extras: list[Type] = []
    name = template_id(function.name, arguments, extras, speller, "DeclcallType")
    names = [f"DeclcallType{i}" for i in range(len(extras))]
    number, text = definition(
        "pointers/template_member",
        name=name,
        is_template_id=name.endswith(">"),
        extras=names,
        is_static=function.kind == "static",
        **qualifiers_of(function),
    )
    speller.need(public_member_template(unit, owner, one_line(text)))
    types = speller.types((owner, function.type.result, *extras, *function.type.parameters))
    return Expression(in_class(function, f"declcall_template_{number}", types, speller), _STRATEGY)
