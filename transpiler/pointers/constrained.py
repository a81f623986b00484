"""Members of a class template that differ in nothing but a requires-clause."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from ..clang.model import Function, Named
from ..engine.generate import digest, render
from ..engine.goals import Expression, Strategy
from ..engine.spelling import Speller
from ..engine.unit import Unit
from ..rewrite.plan import RUNTIME, Declaration
from . import devirtualize, thunks


def strategies(unit: Unit, function: Function) -> Iterator[Strategy]:
    """libclang can cast to any of them, so the user's compiler gets a wrapper to fall back on."""
    is_member = function.kind == "member"
    wrappers = (
        devirtualize.last_resorts(unit, function) if is_member else thunks.forwarding(function)
    )
    for wrapper in wrappers:
        yield partial(_cast_or, function, wrapper)


def _cast_or(function: Function, wrapper: Strategy, speller: Speller) -> Expression:
    assert isinstance(function.scope, Named)
    name = speller.function_name(function)
    thunk = f"constrained_{digest(name)}"
    fallback = wrapper(speller).text
    speller.need(Declaration(render("pointers/constrained_member", thunk=thunk, name=name)))
    text = f"{RUNTIME}{thunk}<{speller.type(function.scope)}>({fallback})"
    return Expression(text, "cast or wrapper")
