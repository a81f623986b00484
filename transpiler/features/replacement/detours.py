"""The constant of an `OperatorSite`. `runtime_headers/replacement/detours.hpp` explains it."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from ...calls.bindings import is_class
from ...clang.findings import Direct, Observation, Target
from ...clang.model import Builtin, Named, Namespace, Type, plain
from ...engine.generate import digest, render
from ...engine.goals import Expression, Goal, Strategy
from ...engine.spelling import Speller, Unspellable, describe
from ...engine.unit import Unit
from ...pointers.redirection import holder
from ...rewrite.plan import RUNTIME, Declaration
from .fidelity import Reach, as_constant, forwarded, is_reference

_LEFT, _RIGHT = "static_cast<Left&&>(left)", "static_cast<Right&&>(right)"


class Operand(NamedTuple):
    """`place` is that of a written operand that can be marked. A literal zero has no type."""

    place: int | None
    type: Type | None


class Step(NamedTuple):
    """One use of the operator. `spelling` names the one of `spellings` that comes to `target`.

    With `makes_operand`, it has the step before it run, whose result initializes its parameter.
    """

    number: int
    operands: tuple[Operand, Operand]
    spelling: str
    target: Target | None
    reach: Reach | None
    makes_operand: bool = False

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


def with_deferrals(steps: Sequence[Step], costly: Collection[Type]) -> list[Step]:
    """For a fold whose operands may all be evaluated ahead of its operators."""
    marked, found = _marked(steps), []
    for step in steps:
        pairs = zip(step.operands, step.taken, strict=True)
        moves = any(o.place is None and _would_move(o.type, taken, costly) for o, taken in pairs)
        found.append(
            step._replace(makes_operand=moves and not (step.reach and step.reach.left_out))
        )
    is_needed = any(s.makes_operand and not marked.keys().isdisjoint(s.operands) for s in found)
    return found if is_needed else [*steps]


def _marked(steps: Sequence[Step]) -> dict[Operand, None]:
    """Only a step of the detour can wait, so all become one if any has to."""
    is_whole = any(step.makes_operand for step in steps)
    ours = (step for step in steps if step.reach or is_whole)
    return {each: None for step in ours for each in step.operands if each.place is not None}


def _would_move(of: Type | None, taken: Type | None, costly: Collection[Type]) -> bool:
    return of is not None and not is_reference(of) and taken == plain(of) and taken in costly


def marks_for(
    symbol: str, steps: Sequence[Step], costly: Collection[Type], initial: int | None
) -> Marks | str:
    """What each marked operand binds to, or why a detour would change the meaning.

    `initial` is the place of a binary fold's operand that is no pack.
    """
    marked = _marked(steps)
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
            if of is None or (step.makes_operand and operand.place is None):
                continue
            if _would_move(of, taken, costly):
                return f"a '{describe(of)}' would have to be moved into its parameter"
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
    # GCC warns of a comma whose value is discarded, which that of a fold over no operands may be.
    return tuple(
        (o, held) for o, held in marks if o.place != initial or held != forwarded(o.type or held)
    )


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
            each: f"{RUNTIME}operand_mark<{each.place}, {speller.types([each.type, held])}>"
            for each, held in self.marks
            if each.type
        }
        held = dict(self.marks)
        deferred = {step.number - 1 for step in self.steps if step.makes_operand}
        waiting = ""
        steps: dict[tuple[str, ...], str] = {}
        for step in (step for step in self.steps if not marks.keys().isdisjoint(step.operands)):
            values = [
                waiting
                if step.makes_operand and each.place is None
                else speller.type(held.get(each) or self._parameter(each, taken))
                for each, taken in zip(step.operands, step.taken, strict=True)
            ]
            sides = tuple(map(marks.get, step.operands, values))
            call = self._call(step, speller, as_printed)
            if step.number in deferred:
                waiting = f"{RUNTIME}deferred_call<{', '.join([call, *values])}>&&"
                call = f"{RUNTIME}deferring<{call}>"
            text = f"{RUNTIME}detour_step<{', '.join([call, *sides])}>"
            if steps.setdefault(sides, text) != text:
                raise Unspellable  # One operator would have to do two things.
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
        left, right = (
            f"{text}()" if step.makes_operand and each.place is None else text
            for each, text in zip(step.operands, (_LEFT, _RIGHT), strict=True)
        )
        target, base, found, call = "void", "void", "", f"({left} {self.symbol} {right})"
        function = step.target.function if isinstance(step.target, Direct) else None
        if step.reach:
            operands = [right, left] if step.spelling == "reversed" else [left, right]
            callee = "Target::value" if step.makes_operand else f"{RUNTIME}call_target<Target>"
            if count := len(step.reach.left_out):
                callee = f"{RUNTIME}last_defaults<{count}>(Target{{}})"
            if step.reach.base:  # This notation converts to a base that is private.
                operands[0], base = f"Base({operands[0]})", speller.type(step.reach.base)
            if step.reach.is_member and step.makes_operand:
                callee = f"({operands.pop(0)}.*{callee})"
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
