"""The constant that `routed` puts in place of a set. `routes.hpp` has its three kinds."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from ...clang.findings import Direct, Observation
from ...clang.model import Builtin, Named, Namespace, Scope, plain
from ...engine.generate import digest, render
from ...engine.goals import WRITTEN, Expression, Goal, Strategy
from ...engine.spelling import Speller, Unspellable, namespace_blocks
from ...engine.unit import Unit
from ...pointers.goal import PointerGoal
from ...pointers.redirection import holder
from ...rewrite.plan import RUNTIME, Declaration
from .routes import Default, Route, is_users_class

_AS_IT_IS = Expression(f"{RUNTIME}as_it_is{{}}", "call as written", False)
_ADAPTER = "adapter"


class _Parameter(NamedTuple):
    """One of an adapter's. Unless it `is_typed`, it is a forwarding reference."""

    position: int
    is_typed: bool
    default: str = ""


@dataclass(frozen=True)
class RouteGoal(Goal):
    """`route` is None for a callee that is no set. With `is_member`, the call is one by `.*`.

    `has_pointer` is false if the function rests on a closure type of the call's own.
    """

    route: Route | None
    is_member: bool
    has_pointer: bool
    is_evaluated: bool
    in_place: bool
    classes: tuple[Named, ...] = ()

    def strategies(self, unit: Unit) -> Iterator[Strategy]:
        route = self.route
        binding = route.binding if route else None
        if route is None or binding is None or not (route.may_show or self.is_member):
            yield lambda _: _AS_IT_IS
        elif binding.defaults:
            if not (self.is_member or any(map(route.needs, route.defaults))):
                yield self._with_defaults
        elif binding.has_pointer and self.has_pointer and isinstance(binding.target, Direct):
            goal = PointerGoal(
                binding.target, self.is_evaluated, False, self.in_place, self.classes, None
            )
            yield from (partial(_pointer, strategy) for strategy in goal.strategies(unit))
        else:
            yield from self._adapters()

    def last_resorts(self, unit: Unit) -> Iterator[Strategy]:
        return self._adapters()

    def _adapters(self) -> Iterator[Strategy]:
        route = self.route
        if route is None or route.moves or self.is_member:
            return
        if not route.is_redirected:
            own = [i + 1 for i, each in enumerate(route.defaults) if each.belongs_to_caller]
            for count in dict.fromkeys([max(own, default=0), 0]):
                copied, left = route.defaults[:count], route.defaults[count:]
                is_enough = not any(map(route.needs, left)) and bool(copied or route.conversions)
                if is_enough and all(each.can_be_copied for each in copied):
                    yield partial(self._adapter, copied)
        if not route.shows:
            yield lambda _: _AS_IT_IS

    def _adapter(self, defaults: Sequence[Default], speller: Speller) -> Expression:
        route = self.route
        assert route and route.function
        given, typed = len(route.arguments), route.conversions
        parameters = [_Parameter(i, i in typed) for i in range(given)]
        parameters += [_Parameter(given + i, True, each.text) for i, each in enumerate(defaults)]
        types = [
            f"{RUNTIME}if_forwardable<{speller.type(of)}, {speller.type(of)}>"
            if is_users_class(of)
            else speller.type(of)
            for of in (*(route.parameters[i] for i in typed), *(each.type for each in defaults))
        ]
        # A default argument is looked up from the namespace of its function.
        home: Scope = route.function.scope
        if not defaults or not isinstance(home, Namespace):
            home = Namespace(Namespace(None, ""), "declcall_thunks")
        speller.mention(route.function.declared_at if defaults else None)
        name = f"declcall_adapter_{digest(parameters, home)}"
        text = render("overload_sets/adapter", adapter=name, parameters=parameters)
        speller.need(Declaration(text, namespace_blocks(home)))
        arguments = ", ".join([speller.qualifier(home) + name, *types])
        return Expression(f"{RUNTIME}through_adapter<{arguments}>{{}}", _ADAPTER, False)

    def _with_defaults(self, speller: Speller) -> Expression:
        """For a replacement function, whose own declaration has the default arguments."""
        route = self.route
        assert route and route.binding and route.function
        if route.moves:
            raise Unspellable
        types = (
            f"{RUNTIME}identity<{speller.type(argument or Builtin('int'))}>&&"
            if is_users_class(parameter)
            else speller.type(parameter)
            for argument, parameter in zip(route.arguments, route.parameters, strict=True)
        )
        held = holder(route.function, speller)
        text = f"{RUNTIME}last_defaults<{route.binding.defaults}>({held}{{}})"
        text = f"{RUNTIME}take<{', '.join(types)}>({text})"
        return Expression(text, "target, with default arguments", False)

    def is_met(self, expression: Expression, observations: Sequence[Observation]) -> bool:
        function = self.route.function if self.route else None
        expected = function.redirection.holder if function and function.redirection else function
        for observation in observations:
            value, call = observation.outcomes.get("value"), observation.outcomes.get("call")
            if value is None or call is None or value.type is None or value.problems:
                return False
            if expression == _AS_IT_IS:
                continue
            if getattr(plain(value.type), "name", "") == "as_it_is":
                return False  # The key has matched the answer for another.
            if call.problems or (expression.is_traceable and value.reaches != expected):
                return False
            reached = call.target.function if isinstance(call.target, Direct) else None
            if expression.strategy == _ADAPTER and reached != function:
                return False
        return True


def _pointer(strategy: Strategy, speller: Speller) -> Expression:
    expression = strategy(speller)
    if WRITTEN in expression.text:
        raise Unspellable
    return expression
