"""Ways to write a pointer to a function, tried in order until the probe confirms one."""

from __future__ import annotations

import os
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

from ..base.paths import from_path
from ..clang.findings import Direct, Indirect, Observation
from ..clang.model import Function, Named, Type, Value
from ..features.registry import UNCONFIRMED_MACRO
from ..source.expanded import Expanded
from .spelling import Speller

# Stands in an expression for the template arguments that the user wrote at the site.
WRITTEN = "\0"


@dataclass
class Unit:
    """What every site of a translation unit shares."""

    expanded: Expanded
    is_gcc: bool
    has_extensions: bool
    # Virtual functions whose devirtualized pointer is some template's argument.
    template_arguments: set[Function] = field(default_factory=set)
    # Each site takes one for its probes.
    numbers: Iterator[int] = field(default_factory=count)
    # The ends of the unified calls, which no other feature may take for a call of its own.
    claimed_calls: set[int] = field(default_factory=set)
    # The offsets of operands of a unified call that nothing takes; one may be an overloaded name.
    unmatched_operands: set[int] = field(default_factory=set)
    _repeats: Counter[object] = field(default_factory=Counter)

    @property
    def confirms(self) -> bool:
        return UNCONFIRMED_MACRO not in self.expanded.trace.macros

    def where(self, offset: int) -> str:
        """The file and line, for a message in the output that is the same in every unit."""
        line = self.expanded.lines[self.expanded.index_at(offset)]
        return f"{from_path(os.path.basename(line.inclusion.source.name))}:{line.number}"

    def identity(self, start: int, end: int) -> object:
        """Tells a site from all others, alike in every unit that has its file. Ask once."""
        expanded = self.expanded
        file = expanded.lines[expanded.index_at(start)].inclusion.source.name
        content = (os.path.basename(file), "".join(expanded.text[start:end].split()))
        self._repeats[content] += 1
        return content, self._repeats[content]


@dataclass(frozen=True)
class PointerGoal:
    """What a pointer is wanted for. `written` are the call's explicit template arguments."""

    target: Direct | Indirect
    is_evaluated: bool
    is_template_argument: bool
    in_place: bool
    classes: tuple[Named, ...]
    written: tuple[Type | Value, ...] | None
    written_count: int = 0

    @property
    def type(self) -> Type:
        target = self.target
        return target.type if isinstance(target, Indirect) else target.function.pointer_type


class Expression(NamedTuple):
    """One that is not `traceable` names no function that the probe could compare."""

    text: str
    strategy: str
    is_traceable: bool = True


Strategy = Callable[[Speller], Expression]
TYPE_ONLY = "type only"


class Goal(ABC):
    """What an extension asks for in place of a pointer. It has its own ways and check."""

    classes: tuple[Named, ...] = ()

    @abstractmethod
    def strategies(self, unit: Unit) -> Iterator[Strategy]: ...

    @abstractmethod
    def is_met(self, expression: Expression, observations: Sequence[Observation]) -> bool: ...


def is_confirmed(
    goal: PointerGoal | Goal, expression: Expression, observations: Sequence[Observation]
) -> bool:
    """Invariant 1: the expression has the right type, and denotes the function that is called."""
    if isinstance(goal, Goal):
        return goal.is_met(expression, observations)
    return all(
        observation.value_type == goal.type
        and (observation.is_confirmed or not expression.is_traceable)
        for observation in observations
    )
