"""Which ways of writing a pointer suit a callee, the most faithful first."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from ..clang.findings import Direct
from ..engine.goals import Goal, PointerGoal, Strategy, Unit
from . import cast, constrained, devirtualize, thunks
from . import redirection as twin


def strategies(unit: Unit, goal: PointerGoal | Goal) -> Iterator[Strategy]:
    if isinstance(goal, Goal):
        yield from goal.strategies(unit)
        return
    target = goal.target
    type_only = partial(cast.type_only, goal)
    if not isinstance(target, Direct):
        yield type_only
        return
    function = target.function
    if function.replacement:
        yield from twin.strategies(function)
        return
    is_twin = "constrained twin" in function.specifiers
    is_plain = not (function.is_hidden_friend or _needs_shim(target) or is_twin)
    # An answer is a variable, whose initializer would instantiate a function that nothing uses.
    if not goal.is_evaluated and not (is_plain and goal.in_place):
        yield type_only
    if function.is_hidden_friend:
        yield from thunks.for_hidden_friend(unit, function)
    elif _needs_shim(target) and goal.is_evaluated:
        yield from devirtualize.strategies(unit, goal, function)
    else:
        if is_twin and goal.is_evaluated:
            yield from constrained.strategies(unit, function)
        yield from cast.strategies(unit, goal, target)
        yield from thunks.naming(function)
        yield from thunks.redeclaring(unit, function)
    if not goal.is_evaluated:
        yield type_only


def last_resorts(unit: Unit, goal: PointerGoal | Goal) -> Iterator[Strategy]:
    """These reach the right function through a wrapper."""
    if isinstance(goal, Goal):
        return
    target = goal.target
    if isinstance(target, Direct) and not target.function.replacement:
        if not _needs_shim(target):
            yield from thunks.forwarding(target.function)
        elif devirtualize.allows_shim(unit, goal):
            yield from devirtualize.last_resorts(unit, target.function)


def _needs_shim(target: Direct) -> bool:
    """Nothing derives from a final class, and nothing need: dispatch has one place to go."""
    return target.is_devirtualized and "final class" not in target.function.specifiers
