"""Names the pointer that a redirected function stands for, through its holder function."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from ..clang.model import Function, Named
from ..engine.goals import Expression, Strategy
from ..engine.spelling import Speller, Unspellable
from ..rewrite.plan import RUNTIME


def strategies(function: Function) -> Iterator[Strategy]:
    yield partial(_value, function, False)
    if function.printed_arguments:
        yield partial(_value, function, True)


def _value(function: Function, as_printed: bool, speller: Speller) -> Expression:
    return Expression(f"{RUNTIME}result({holder(function, speller, as_printed)}::value)", "target")


def holder(function: Function, speller: Speller, as_printed: bool = False) -> str:
    assert function.redirection
    holder_function = function.redirection.holder_function
    speller.mention(function.declared_at)
    name = holder_function.name
    if holder_function.arguments is not None:
        printed = ", ".join(holder_function.explicit_arguments)
        if as_printed and "(lambda)" in printed:
            raise Unspellable
        name += f"<{printed if as_printed else speller.types(holder_function.arguments)}>"
    arguments = [f"{RUNTIME}as<{speller.type(of)}>()" for of in holder_function.type.parameters]
    scope = speller.qualifier(holder_function.scope)
    if holder_function.arguments is not None and speller.is_dependent(holder_function.scope):
        name = f"template {name}"
    if holder_function.kind == "member" and isinstance(holder_function.scope, Named):
        scope = f"{RUNTIME}as<{speller.type(holder_function.scope)}&>()."
    return f"decltype({scope}{name}({', '.join(arguments)}))"
