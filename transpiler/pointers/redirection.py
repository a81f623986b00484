"""Names the target of a replacement function, through the result type of its twin."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from ..clang.model import Function, Named
from ..engine.goals import Expression, Strategy
from ..engine.spelling import Speller, Unspellable
from ..rewrite.plan import RUNTIME, Header

HEADERS = (Header("core"), Header("lookup"), Header("calls"), Header("replacement"))


def strategies(function: Function) -> Iterator[Strategy]:
    yield partial(_value, function, False)
    if function.printed_arguments:
        yield partial(_value, function, True)


def _value(function: Function, as_printed: bool, speller: Speller) -> Expression:
    return Expression(f"{RUNTIME}result({holder(function, speller, as_printed)}::value)", "target")


def holder(function: Function, speller: Speller, as_printed: bool = False) -> str:
    assert function.replacement
    twin = function.replacement.twin
    speller.need(*HEADERS)
    speller.mention(function.declared_at)
    name = twin.name
    if twin.arguments is not None:
        printed = ", ".join(twin.printed_arguments)
        if as_printed and "(lambda)" in printed:
            raise Unspellable
        name += f"<{printed if as_printed else speller.types(twin.arguments)}>"
    arguments = [f"{RUNTIME}as<{speller.type(of)}>()" for of in twin.type.parameters]
    scope = speller.qualifier(twin.scope)
    if twin.arguments is not None and speller.is_dependent(twin.scope):
        name = f"template {name}"
    if twin.kind == "member" and isinstance(twin.scope, Named):
        scope = f"{RUNTIME}as<{speller.type(twin.scope)}&>()."
    return f"decltype({scope}{name}({', '.join(arguments)}))"
