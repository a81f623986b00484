"""The constant of an `OperatorSite`. `runtime_headers/replacement/detours.hpp` explains it."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from ...clang.findings import Direct, Observation, Target
from ...clang.model import Builtin, Named, Namespace, Type, plain
from ...engine.generate import digest, render
from ...engine.goals import Expression, Goal, Strategy
from ...engine.spelling import Speller, describe
from ...engine.unit import Unit
from ...pointers.redirection import holder
from ...rewrite.plan import RUNTIME, Declaration
from .fidelity import Reach, as_constant, forwarded, is_class, is_reference

_LEFT, _RIGHT = "static_cast<Left&&>(left)", "static_cast<Right&&>(right)"


class Operand(NamedTuple):
    """`place` is that of a written operand that can be marked. A literal zero has no type."""

    place: int | None
    type: Type | None


class Step(NamedTuple):
    """One use of the operator. `spelling` names the one of `spellings` that comes to `target`."""

    operands: tuple[Operand, Operand]
    spelling: str
    target: Target | None
    reach: Reach | None

    @property
    def taken(self) -> list[Type | None]:
        """The parameter that each operand initializes, if one does."""
        found: list[Type | None] = [None, None]
        if self.reach:
            found = [each.taken for each in self.reach.passings]
            found[0] = None if self.reach.base else found[0]
        elif isinstance(self.target, Direct):
            function = self.target.function
            found = [*[None] * (function.kind == "member"), *function.type.parameters]
        return found[::-1] if self.spelling == "reversed" else found

    def finished(self, symbol: str, call: str) -> str:
        """What [over.match.oper] makes of the call of a rewritten candidate."""
        if self.spelling == "operator" or symbol == "==":
            return call
        if symbol == "!=":
            return f"!{call}"
        return f"0 {symbol} {call}" if self.spelling == "reversed" else f"{call} {symbol} 0"


Marks = tuple[tuple[Operand, Type], ...]


def marks_for(symbol: str, steps: Sequence[Step], costly: Collection[Type]) -> Marks | str:
    """What each marked operand binds to, or why a detour would change the meaning."""
    marked = {o: None for s in steps if s.reach for o in s.operands if o.place is not None}
    wanted: dict[Operand, list[tuple[Type | None, bool]]] = {each: [] for each in marked}
    if symbol == "=":
        return "only a member can be an assignment operator"
    for step in (step for step in steps if not marked.keys().isdisjoint(step.operands)):
        if not isinstance(step.target, Direct) and symbol in ("&&", "||", ","):
            return "the operator is also built in here"
        if step.reach and step.reach.needs_default_in_caller:
            return "its target has a default argument"
        for operand, taken in zip(step.operands, step.taken, strict=True):
            of = operand.type
            if of is None:
                continue
            if taken == plain(of) and not is_reference(of) and taken in costly:
                return f"a '{describe(taken)}' would have to be moved into its parameter"
            converts = taken is not None and is_reference(taken) and plain(taken) != plain(of)
            converts &= not (taken and is_class(plain(taken)) and _may_be_base(step, operand))
            if operand in wanted:
                wanted[operand].append((taken if step.reach else None, converts))
            elif converts and step.reach:
                return f"a temporary for the result of one operator, a '{describe(of)}', would die"
    marks = []
    for operand, uses in wanted.items():
        assert operand.type
        held, *others = {_held(operand.type, taken) for taken, _ in uses}
        if others and any(converts for _, converts in uses):
            return f"operands of type '{describe(operand.type)}' are converted in several ways"
        marks.append((operand, forwarded(operand.type) if others else held))
    return tuple(marks)


def _may_be_base(step: Step, operand: Operand) -> bool:
    """The object of a member binds to its class with no temporary."""
    index = step.operands.index(operand) ^ (step.spelling == "reversed")
    return bool(step.reach and step.reach.passings[index].is_object)


def _held(of: Type, taken: Type | None) -> Type:
    """A bit-field binds only to a reference to const. A class is left for the target to make."""
    if taken is None or is_class(taken):
        return forwarded(of)
    return taken if is_reference(taken) else as_constant(taken)


@dataclass(frozen=True)
class DetourGoal(Goal):
    """With no marks, the operator is left as it is. `is_direct` asks for the target itself."""

    site: str
    symbol: str
    steps: tuple[Step, ...] = ()
    marks: Marks = ()
    is_direct: bool = False
    classes: tuple[Named, ...] = ()

    def strategies(self, unit: Unit) -> Iterator[Strategy]:
        if not self.steps:
            yield lambda _: Expression("true", "operator call", False)
            return
        yield partial(self._expression, False)
        if any(step.reach and step.reach.function.printed_arguments for step in self.steps):
            yield partial(self._expression, True)

    def is_met(self, expression: Expression, observations: Sequence[Observation]) -> bool:
        return all("value" in s.outcomes and s.outcomes["value"].type for s in observations)

    def _expression(self, as_printed: bool, speller: Speller) -> Expression:
        if self.is_direct and (reach := self.steps[0].reach):
            target = holder(reach.function, speller, as_printed)
            return Expression(f"{RUNTIME}result({target}::value)", "target", False)
        marks = {
            operand: f"{RUNTIME}mark<{operand.place}, {speller.types([operand.type, held])}>"
            for operand, held in self.marks
            if operand.type
        }
        steps: dict[tuple[str, ...], str] = {}
        for step in (step for step in self.steps if not marks.keys().isdisjoint(step.operands)):
            sides = tuple(
                marks.get(operand) or speller.type(self._parameter(operand, taken))
                for operand, taken in zip(step.operands, step.taken, strict=True)
            )
            call = self._call(step, speller, as_printed)
            steps.setdefault(sides, f"{RUNTIME}step<{', '.join([call, *sides])}>")
        name = f"operator_{digest(self.site)}"
        speller.need(
            Declaration(render("replacement/detour_operator", name=name, symbol=self.symbol))
        )
        listed = f"{RUNTIME}parts<{', '.join(steps.values())}>"
        arguments = ", ".join([f"{RUNTIME}{name}", listed, *marks.values()])
        return Expression(f"{RUNTIME}detour<{arguments}>{{}}", "target", False)

    def _parameter(self, operand: Operand, taken: Type | None) -> Type:
        if operand.type:
            return forwarded(operand.type)
        return taken if taken and self.symbol not in ("++", "--") else Builtin("int")

    def _call(self, step: Step, speller: Speller, as_printed: bool) -> str:
        target, base, found, call = "void", "void", "", f"({_LEFT} {self.symbol} {_RIGHT})"
        function = step.target.function if isinstance(step.target, Direct) else None
        if step.reach:
            operands = [_RIGHT, _LEFT] if step.spelling == "reversed" else [_LEFT, _RIGHT]
            callee = f"{RUNTIME}call_target<Target>"
            if count := len(step.reach.left_out):
                callee = f"{RUNTIME}last_defaults<{count}>(Target{{}})"
            if step.reach.base:  # This notation converts to a base that is not accessible.
                operands[0], base = f"Base({operands[0]})", speller.type(step.reach.base)
            call = f"{callee}({', '.join(operands[step.reach.skips :])})"
            call = step.finished(self.symbol, call)
            target = holder(step.reach.function, speller, as_printed)
        elif function and isinstance(function.scope, Namespace) and not function.is_hidden_friend:
            speller.mention(function.declared_at)
            found = f"{speller.qualifier(function.scope)}{function.name}"
        scope = f"step_{digest(self.site, call, found and function and describe(function))}"
        text = render("replacement/detour_call", call=call, found=found)
        speller.need(Declaration(text, ("namespace declcall_thunks", f"namespace {scope}")))
        return f"::declcall_thunks::{scope}::call<{target}, {base}>"
