"""A pointer to the function that a call reaches, and the strategies that suit each callee."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from ..clang.findings import Direct, Indirect, Observation
from ..clang.model import Named, Type, Value
from ..engine.goals import Expression, Goal, Strategy
from ..engine.unit import Unit
from . import (
    cast,
    constrained,
    devirtualize,
    local_classes,
    member_templates,
    ordering,
    redirection,
    thunks,
)


@dataclass(frozen=True)
class PointerGoal(Goal):
    """`written` are the call's explicit template arguments, as one instantiation has them."""

    target: Direct | Indirect
    is_evaluated: bool
    is_template_argument: bool
    in_place: bool
    classes: tuple[Named, ...]
    written: tuple[Type | Value, ...] | None
    written_count: int = 0
    # The string of an operand that is a user-defined string literal, without its suffix.
    string: str = ""
    # Whether its text may be part of a symbol, on which units of all releases must agree.
    is_mangled: bool = False
    # For a site in an imported module, the gates through which that module names functions.
    gates: tuple[str, ...] = ()

    @property
    def type(self) -> Type:
        target = self.target
        return target.type if isinstance(target, Indirect) else target.function.pointer_type

    def strategies(self, unit: Unit) -> Iterator[Strategy]:
        target, type_only = self.target, partial(cast.type_only, self)
        if not isinstance(target, Direct):
            yield type_only
            return
        function = target.function
        if function.redirection:
            yield from redirection.strategies(function)
            return
        is_constrained = "constrained overload" in function.specifiers
        is_plain = not (function.is_hidden_friend or _needs_shim(target) or is_constrained)
        # An answer is a variable, whose initializer would instantiate a function that nothing uses.
        if not self.is_evaluated and not (is_plain and self.in_place):
            yield type_only
        if function.is_hidden_friend:
            yield from thunks.for_hidden_friend(unit, function)
        elif _needs_shim(target) and self.is_evaluated:
            yield from devirtualize.strategies(unit, self, function)
        else:
            if is_constrained and self.is_evaluated:
                yield from constrained.strategies(unit, function)
            if self.is_evaluated:
                yield from ordering.strategies(unit, self, function)
            yield from cast.strategies(unit, self, target)
            yield from cast.through_gates(self, function)
            yield from local_classes.strategies(unit, self, function)
            yield from thunks.naming(function)
            yield from thunks.redeclaring(unit, function)
        if not self.is_evaluated:
            yield type_only

    def last_resorts(self, unit: Unit) -> Iterator[Strategy]:
        """These reach the right function through a wrapper."""
        target = self.target
        if isinstance(target, Direct) and not target.function.redirection:
            if not _needs_shim(target):
                yield from thunks.forwarding(target.function, self.written)
                yield from member_templates.wrappers(unit, target.function, self.written)
            elif devirtualize.allows_shim(unit, self):
                yield from devirtualize.last_resorts(unit, target.function)

    def is_met(self, expression: Expression, observations: Sequence[Observation]) -> bool:
        """The expression has the right type, and denotes the function that is called."""
        return all(
            each.value_type == self.type and (each.denotes_target or not expression.is_traceable)
            for each in observations
        )


def _needs_shim(target: Direct) -> bool:
    """Nothing derives from a final class, and nothing need: dispatch has one place to go."""
    return target.is_devirtualized and "final class" not in target.function.specifiers
