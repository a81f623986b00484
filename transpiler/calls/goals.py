"""The constant that a call goes through. `runtime_headers/calls` has the adapters."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from ..clang.findings import Direct, Observation
from ..clang.model import Named, Namespace, Type, Value
from ..engine.generate import digest, render
from ..engine.goals import WRITTEN, Expression, Goal, Strategy
from ..engine.spelling import Speller, Unspellable, describe
from ..engine.unit import Unit
from ..pointers.goal import PointerGoal
from ..pointers.redirection import holder
from ..rewrite.plan import RUNTIME, Declaration
from .bindings import Binding, moved_operands, taken_types
from .syntax import CallSyntax

_FIRST, _REST = "static_cast<First&&>(first)", "static_cast<Rest&&>(rest)..."


@dataclass(frozen=True)
class ValidityGoal(Goal):
    """For a call in its natural form: the key has been seen, and is well-formed."""

    form: str
    classes: tuple[Named, ...] = ()

    def strategies(self, unit: Unit) -> Iterator[Strategy]:
        yield lambda _: Expression("true", self.form, False)

    def is_met(self, expression: Expression, observations: Sequence[Observation]) -> bool:
        return all("value" in s.outcomes and s.outcomes["value"].type for s in observations)


@dataclass(frozen=True)
class CalleeGoal(Goal):
    """`callee` is the site's own name, or for an operator a format for its two operands.

    With `needs_sequence`, the operands may not be passed to one function.
    `is_exact` is false if only deduction from the operands can give the types of the parameters.
    """

    binding: Binding
    syntax: CallSyntax
    callee: str
    is_evaluated: bool
    is_exact: bool
    wants_functor: bool
    in_place: bool
    written: tuple[Type | Value, ...] | None
    needs_sequence: bool
    classes: tuple[Named, ...] = ()

    @property
    def _is_run(self) -> bool:
        return self.is_evaluated and not self.wants_functor

    def strategies(self, unit: Unit) -> Iterator[Strategy]:
        binding = self.binding
        if self._is_run and self.needs_sequence and self.syntax.shape == "function":
            return
        if binding.form == "variable" and self.syntax.has_variable:
            yield lambda _: Expression(f"{RUNTIME}use_variable{{}}", "variable", False)
            return
        hides_default = self._is_run and binding.has_observable_default
        if binding.defaults:
            yield from () if hides_default else [partial(self._adapted, self._defaulting, False)]
            return
        pointers: list[Strategy] = []
        if binding.has_pointer and self.is_exact and isinstance(binding.target, Direct):
            is_used = self.is_evaluated
            goal = PointerGoal(
                binding.target, is_used, False, self.in_place, self.classes, self.written
            )
            found = (*goal.strategies(unit), *goal.last_resorts(unit))
            pointers = [partial(self._adapted, strategy, True) for strategy in found]
        has_functor = binding.natural and self.syntax.shape == "function" and not hides_default
        functors: list[Strategy] = (
            [partial(self._adapted, self._functor, False)] if has_functor else []
        )
        is_adapted = self.syntax.shape == "function" and (
            binding.is_member or not self.is_evaluated
        )
        if self.wants_functor:
            yield from functors
        else:
            is_first = is_adapted and not binding.passes_a_class
            yield from [*functors, *pointers] if is_first else [*pointers, *functors]

    def _adapted(self, strategy: Strategy, is_pointer: bool, speller: Speller) -> Expression:
        binding, syntax, inner = self.binding, self.syntax, strategy(speller)
        if WRITTEN in inner.text:
            raise Unspellable
        text, skips = inner.text, binding.skips - syntax.skips
        if not is_pointer and binding.natural:
            skips -= self._functor_takes_object and not binding.is_member and binding.skips > 0
        if is_pointer and binding.is_member and syntax.shape == "member":
            return inner
        if is_pointer and binding.is_member:
            text = f"{RUNTIME}on_object({text})"
        text = f"{RUNTIME}skip(" * skips + text + ")" * skips
        is_adapted = skips or binding.is_member or not is_pointer
        if is_adapted and binding.parameters is not None and self.is_exact:
            if self._is_run and binding.operands:
                types = taken_types(binding, speller)
            else:
                types = [*map(speller.type, binding.parameters)]
            text = f"{RUNTIME}take<{', '.join(types[syntax.skips :])}>({text})"
        elif is_adapted and self._is_run and binding.parameters is not None:
            if binding.binds_a_conversion:
                raise Unspellable
            moved = moved_operands(binding)[syntax.skips :]
            if any(moved):
                flags = ", ".join(str(each).lower() for each in moved)
                text = f"{RUNTIME}moving_trivially<{flags}>({text})"
        return inner._replace(text=text)

    def _defaulting(self, speller: Speller) -> Expression:
        assert self.binding.function
        held = holder(self.binding.function, speller)
        text = f"{RUNTIME}last_defaults<{self.binding.defaults}>({held}{{}})"
        return Expression(text, "target, with default arguments", False)

    @property
    def _functor_takes_object(self) -> bool:
        function = self.binding.function
        is_static = function is not None and function.kind == "static"
        return not is_static and (self.binding.form == "member" or self.binding.needs_this)

    def _functor(self, speller: Speller) -> Expression:
        """A function object that makes the call as the site would, from namespace scope."""
        binding, function = self.binding, self.binding.function
        name, owner, shield = self.callee, None, ""
        if self.written is not None:
            name = f"{name} <{speller.types(self.written)}>"
        keyword = "template " if self.written is not None else ""
        is_direct = isinstance(binding.target, Direct) and binding.target.is_devirtualized
        if binding.form == "operator":
            call = self.callee.format(_FIRST, _REST.removesuffix("..."), _REST)
        elif self._functor_takes_object:
            owner = function.scope if function and is_direct else None
            call = f"{_FIRST}.{'Owner::' if owner else ''}{keyword}{name}({_REST})"
        elif function is None:
            raise Unspellable
        elif isinstance(function.scope, Named):
            owner, call = function.scope, f"Owner::{keyword}{name}({_REST})"
        elif function.is_hidden_friend or not isinstance(function.scope, Namespace):
            shield, call = self.callee * self.callee.isidentifier(), f"{name}({_REST})"
        else:
            speller.mention(function.declared_at)
            call = f"{speller.qualifier(function.scope)}{name}({_REST})"
        shape = {
            "call": call,
            "shield": shield,
            "has_first": _FIRST in call,
            "rest": "pack" if _REST in call else "one" if "(rest)" in call else "",
        }
        functor = f"call_{digest(shape, function and _FIRST not in call and describe(function))}"
        rest = {"has_pack": shape["rest"] == "pack", "has_one": shape["rest"] == "one"}
        text = render("calls/call_functor", functor=functor, **shape, **rest)
        speller.need(Declaration(text, ("namespace declcall_thunks",)))
        argument = speller.type(owner) if isinstance(owner, Named) else "void"
        return Expression(f"::declcall_thunks::{functor}<{argument}>{{}}", "forwarding adapter")

    def is_met(self, expression: Expression, observations: Sequence[Observation]) -> bool:
        if not self.binding.natural or expression.strategy != "forwarding adapter":
            return reaches_function(self.binding, expression, observations)
        calls = (each.outcomes.get("call") for each in observations)
        is_alike = all(c and not c.problems and c.target == self.binding.target for c in calls)
        untraced = expression._replace(is_traceable=False)
        return is_alike and reaches_function(self.binding, untraced, observations)


def reaches_function(
    binding: Binding, expression: Expression, observations: Sequence[Observation]
) -> bool:
    """Whether the constant is well-formed, and leads to the function if it names one."""
    function = binding.function
    expected = function.redirection.holder if function and function.redirection else function
    for observation in observations:
        value = observation.outcomes.get("value")
        if value is None or "call" not in observation.outcomes or not value.type or value.problems:
            return False
        if expression.is_traceable and value.reaches != expected:
            return False
    return True
