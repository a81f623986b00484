"""Ways to write a pointer to a function, tried in order until the probe confirms one."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..edits.plan import Declaration, Support, Surround
from ..semantics.findings import Direct, Findings, Indirect, Problem, Sighting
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


class Blame:
    """Sorts the errors of one pass by the generated text that caused them."""

    def __init__(self, findings: Findings) -> None:
        self._caused: dict[Hashable, list[Problem]] = {}
        self._alone: dict[Hashable, list[Problem]] = {}
        for problem in findings.problems:
            owners = _owners(problem)
            for owner in owners:
                self._caused.setdefault(owner, []).append(problem)
            if len(owners) == 1:
                self._alone.setdefault(owners[0], []).append(problem)

    def of(self, owner: Hashable, supports: Iterable[Support] = ()) -> list[Problem]:
        """Errors in the owner's text or in what it instantiates, and in the supports themselves."""
        if not self._caused:
            return []
        shared = [problem for support in supports for problem in self._alone.get(support, ())]
        return self._caused.get(owner, []) + shared


def _owners(problem: Problem) -> list[Hashable]:
    """From the error outward through generated templates, up to the site that used them."""
    if not problem.place.is_generated and problem.place.owner is None:
        # In another candidate's declaration, into which only our text substitutes.
        note = next((note for note in problem.notes if note.place.is_generated), None)
        is_ours = note is not None and re.match("while substituting (expl|dedu)", note.message)
        return [note.place.owner] if note and is_ours else []
    requests = (note.place for note in problem.notes if "requested here" in note.message)
    owners: list[Hashable] = []
    for place in (problem.place, *requests):
        if place.owner is not None:
            owners.append(place.owner)
        if not place.is_generated or not isinstance(place.owner, Declaration | Surround | None):
            break
    return owners


def is_confirmed(question: Question, expression: Expression, sightings: Sequence[Sighting]) -> bool:
    """Invariant 1: the expression has the right type, and denotes the function that is called."""
    return all(
        sighting.value_type == question.type
        and (sighting.is_confirmed or not expression.is_traceable)
        for sighting in sightings
    )
