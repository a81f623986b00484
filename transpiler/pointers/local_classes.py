"""Members of local classes, which an answer can name only through a wildcard of its key."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from ..clang.model import Function, Named
from ..engine.classes import befriend_specialization, is_local
from ..engine.goals import Expression, Strategy
from ..engine.spelling import Speller, Unspellable
from ..engine.unit import Unit
from ..rewrite.plan import RUNTIME, Declaration
from . import cast
from .devirtualize import definition

if TYPE_CHECKING:
    from .goal import PointerGoal

# A key starts with the class that qualifies the name, or with that of the object.
_MOST_WILDCARDS = 2


def strategies(unit: Unit, goal: PointerGoal, function: Function) -> Iterator[Strategy]:
    owner = function.scope
    if goal.in_place or not isinstance(owner, Named):
        return
    if is_local(owner) and not function.is_public and not function.is_conversion:
        yield partial(_befriended, unit, function, owner)
    for index in range(_MOST_WILDCARDS):
        address = partial(_inherited, unit, goal, function, index)
        yield from cast.of_address(goal, address)


def _inherited(
    unit: Unit, goal: PointerGoal, function: Function, index: int, speller: Speller
) -> Expression:
    """Names it through a derived class, whose base may have no name or differ between keys."""
    others = [each for each in speller.wildcards if each != function.scope]
    if index >= len(others):
        raise Unspellable
    return cast.address_of(unit, goal, function, others[index], "leading", speller)


def _befriended(unit: Unit, function: Function, owner: Named, speller: Speller) -> Expression:
    number, text = definition("pointers/local_access", name=function.name)
    speller.need(Declaration(text), befriend_specialization(unit, owner, "local_access", number))
    access = f"{RUNTIME}local_access<{number}, {speller.type(owner)}>"
    return Expression(
        f"{access}::template address<{speller.type(function.pointer_type)}>()", "cast"
    )
