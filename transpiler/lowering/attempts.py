"""Ways to write a pointer to a function, tried in order until the probe confirms one."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..semantics.findings import Direct, Indirect, Sighting
from ..semantics.model import Function, Named, Type, Value
from ..unit.expanded import Expanded
from .spelling import Speller

# Stands in an expression for the template arguments that the user wrote at the site.
WRITTEN = "\0"


@dataclass
class Unit:
    """What every site of a translation unit shares."""

    expanded: Expanded
    is_gcc: bool
    uses_lto: bool
    # Virtual functions whose devirtualized pointer is some template's argument.
    template_arguments: set[Function] = field(default_factory=set)


@dataclass(frozen=True)
class Question:
    """What a pointer is wanted for. `written` are the call's explicit template arguments."""

    target: Direct | Indirect
    is_evaluated: bool
    is_template_argument: bool
    in_place: bool
    classes: tuple[Named, ...]
    written: tuple[Type | Value, ...] | None

    @property
    def type(self) -> Type:
        target = self.target
        return target.type if isinstance(target, Indirect) else target.function.pointer_type


class Expression(NamedTuple):
    """One that is not `traceable` names no function that the probe could compare."""

    text: str
    strategy: str
    is_traceable: bool = True


Way = Callable[[Speller], Expression]
TYPE_ONLY = "type only"


def is_confirmed(question: Question, expression: Expression, sightings: Sequence[Sighting]) -> bool:
    """Invariant 1: the expression has the right type, and denotes the function that is called."""
    return all(
        sighting.value_type == question.type
        and (sighting.is_confirmed or not expression.is_traceable)
        for sighting in sightings
    )
