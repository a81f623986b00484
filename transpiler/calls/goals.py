"""The constant through which a route is taken: `runtime_headers/calls.hpp` has the adapters."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from ..clang.findings import Direct, Sighting
from ..clang.model import Named, Namespace, Type, Value
from ..engine.generate import digest, render
from ..engine.goals import WRITTEN, Expression, Question, Task, Unit, Way
from ..engine.spelling import Speller, Unspellable, describe
from ..pointers import goal as strategies
from ..pointers.redirection import holder
from ..rewrite.plan import RUNTIME, Declaration, Header
from .bindings import Mode, Route

HEADERS = (Header("core"), Header("lookup"), Header("calls"))
_FIRST, _REST = "static_cast<First&&>(first)", "static_cast<Rest&&>(rest)..."


@dataclass(frozen=True)
class Guard(Task):
    """For a call in its natural form: the key has been seen, and is well-formed."""

    form: str

    def ways(self, unit: Unit) -> Iterator[Way]:
        yield lambda _: Expression("true", self.form, False)

    def is_met(self, expression: Expression, sightings: Sequence[Sighting]) -> bool:
        return all("value" in s.outcomes and s.outcomes["value"].type for s in sightings)


@dataclass(frozen=True)
class Reach(Task):
    """`callee` is the site's own name, or for an operator a format for its two operands.

    `is_exact` is false if only deduction from the operands can give the types of the parameters.
    """

    route: Route
    mode: Mode
    callee: str
    is_evaluated: bool
    is_exact: bool
    wants_functor: bool
    in_place: bool
    written: tuple[Type | Value, ...] | None
    classes: tuple[Named, ...] = ()

    def ways(self, unit: Unit) -> Iterator[Way]:
        route = self.route
        if route.form == "variable" and self.mode.has_variable:
            yield lambda _: Expression(f"{RUNTIME}use_variable{{}}", "variable", False)
            return
        if route.defaults:
            yield partial(self._adapted, self._defaulting, False)
            return
        pointers: list[Way] = []
        if route.has_pointer and self.is_exact and isinstance(route.target, Direct):
            is_used = self.is_evaluated
            question = Question(
                route.target, is_used, False, self.in_place, self.classes, self.written
            )
            found = (*strategies.ways(unit, question), *strategies.last_resorts(unit, question))
            pointers = [partial(self._adapted, way, True) for way in found]
        has_functor = route.natural and self.mode.shape in ("function", "branches")
        functors: list[Way] = [partial(self._adapted, self._functor, False)] * has_functor
        is_adapted = self.mode.shape == "function" and (route.is_member or not self.is_evaluated)
        if self.wants_functor:
            yield from functors
        else:
            is_first = is_adapted and not route.passes_a_class
            yield from [*functors, *pointers] if is_first else [*pointers, *functors]

    def _adapted(self, way: Way, is_pointer: bool, speller: Speller) -> Expression:
        route, mode, inner = self.route, self.mode, way(speller)
        if WRITTEN in inner.text:
            raise Unspellable
        speller.need(*HEADERS)
        text, skips = inner.text, route.skips - mode.skips
        if not is_pointer and route.natural:
            skips -= self._functor_takes_object and not route.is_member and route.skips > 0
        types = (
            None
            if route.parameters is None or not self.is_exact
            else route.parameters[mode.skips :]
        )
        if is_pointer and route.is_member and mode.shape != "function" and not skips:
            if mode.shape == "branches":
                text = f"{RUNTIME}through_member<{speller.types(types or ())}>({text})"
            return inner._replace(text=text)
        if is_pointer and route.is_member:
            text = f"{RUNTIME}on_object({text})"
        if mode.drops_object and skips == 1 and is_pointer and not route.is_member:
            return inner._replace(
                text=f"{RUNTIME}past_object<{speller.types(types or ())}>({text})"
            )
        if mode.drops_object:
            raise Unspellable
        text = f"{RUNTIME}skip(" * skips + text + ")" * skips
        if types is not None and (skips or route.is_member or not is_pointer):
            text = f"{RUNTIME}take<{speller.types(types)}>({text})"
        if mode.shape == "branches":
            text = f"{RUNTIME}through_function<{speller.types(types or ())}>({text})"
        return inner._replace(text=text)

    def _defaulting(self, speller: Speller) -> Expression:
        assert self.route.function
        held = holder(self.route.function, speller)
        text = f"{RUNTIME}last_defaults<{self.route.defaults}>({held}{{}})"
        return Expression(text, "target, with default arguments", False)

    @property
    def _functor_takes_object(self) -> bool:
        function = self.route.function
        is_static = function is not None and function.kind == "static"
        return not is_static and (self.route.form == "member" or self.route.needs_this)

    def _functor(self, speller: Speller) -> Expression:
        """A function object that makes the call as the site would, from namespace scope."""
        route, function = self.route, self.route.function
        name, owner, shield = self.callee, None, ""
        if self.written is not None:
            name = f"{name} <{speller.types(self.written)}>"
        keyword = "template " * (self.written is not None)
        is_direct = isinstance(route.target, Direct) and route.target.is_devirtualized
        if route.form == "operator":
            call = self.callee.format(_FIRST, _REST.removesuffix("..."), _REST)
        elif self._functor_takes_object:
            owner = function.scope if function and is_direct else None
            call = f"{_FIRST}.{'Owner::' * bool(owner)}{keyword}{name}({_REST})"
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
        text = render("call_functor", functor=functor, **shape)
        speller.need(*HEADERS, Declaration(text, ("namespace declcall_thunks",)))
        argument = speller.type(owner) if isinstance(owner, Named) else "void"
        return Expression(f"::declcall_thunks::{functor}<{argument}>{{}}", "forwarding adapter")

    def is_met(self, expression: Expression, sightings: Sequence[Sighting]) -> bool:
        function = self.route.function
        expected = function.replacement.holder if function and function.replacement else function
        for sighting in sightings:
            value, call = sighting.outcomes.get("value"), sighting.outcomes.get("call")
            if value is None or call is None or value.type is None or value.problems:
                return False
            if not self.route.natural or expression.strategy != "forwarding adapter":
                if expression.is_traceable and value.reaches != expected:
                    return False
            elif call.problems or call.target != self.route.target:
                return False
        return True
