"""A constant that a site needs: written in place, or looked up for each instantiation."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..clang.facts import Outcome, TentativeCall
from ..clang.findings import FirstUse, Key, Observation, Problem, Surroundings, Target
from ..rewrite.plan import RUNTIME, Piece, Plan
from .attribution import Attribution
from .goals import Expression, Goal, Unit
from .in_place import InPlace
from .lookup import Lookup


class Entry(NamedTuple):
    """What one tentative call asks for. With no task, the site is ill-formed for its key."""

    tentative: TentativeCall
    outcomes: Mapping[str, Outcome]
    target: Target
    goal: Goal | None


class Selection:
    """`confirmed` has the keys whose constant the last pass bore out."""

    def __init__(self, unit: Unit, name: str, site: int | None = None) -> None:
        self._unit = unit
        self._site = site
        self.name = name
        self._in_place: InPlace | None = None
        self.lookup: Lookup | None = None
        self.confirmed: set[Key] = set()

    def learn(
        self, entries: Sequence[Entry], uses: dict[Key, FirstUse], attribution: Attribution
    ) -> None:
        self.confirmed = set()
        if not entries:
            if self.lookup:
                self.lookup.learn([], uses, lambda _: None, attribution)
            return
        observations = [
            Observation(e.target, True, True, Surroundings(), e.tentative.key, outcomes=e.outcomes)
            for e in entries
        ]
        is_instantiated = any(entry.tentative.is_instantiated for entry in entries)
        may_be_in_place = self.lookup is None and not is_instantiated
        if may_be_in_place and self._learn_in_place(entries[0], observations[0], attribution):
            return
        self._in_place = None
        lookup = self.lookup = self.lookup or Lookup(self._unit, self.name, self._site)
        goals = {
            id(observation): entry.goal
            for observation, entry in zip(observations, entries, strict=True)
        }
        before = {key: answer.record for key, answer in lookup.answers.items()}
        lookup.learn(observations, uses, lambda observation: goals[id(observation)], attribution)
        for key, answer in lookup.answers.items():
            if answer.is_confirmed and answer.record is before.get(key):
                self.confirmed.add(key)

    def _learn_in_place(
        self, entry: Entry, observation: Observation, attribution: Attribution
    ) -> bool:
        """Whether there is still hope of it."""
        current = self._in_place
        if entry.goal is None:
            self._in_place = None
            return True
        if current is None or current.goal != entry.goal:
            current = self._in_place = InPlace(self._unit, entry.goal)
        elif attempt := current.attempt:
            is_met = entry.goal.is_met(attempt.expression, [observation])
            if is_met and not attribution.of(self, attempt.supports):
                self.confirmed.add(entry.tentative.key)
            else:
                attribution.has_rejected = True
                current.advance()
        return current.attempt is not None

    def expression(self, key: Key) -> Expression | None:
        if self._in_place and self._in_place.attempt:
            return self._in_place.attempt.expression
        answer = self.lookup and self.lookup.answers.get(key)
        return answer.record.expression if answer and answer.record else None

    def has_failed(self, key: Key) -> bool:
        """Whether every way of writing it has been tried."""
        answer = self.lookup and self.lookup.answers.get(key)
        return bool(answer and answer.record is None)

    def obstacle(self, key: Key) -> Problem | None:
        return self.lookup.answers[key].obstacle if self.lookup else None

    def value(self, key: Sequence[Piece]) -> list[Piece] | None:
        if self._in_place and self._in_place.attempt:
            return [self._in_place.attempt.expression.text]
        return [f"{RUNTIME}answer<{self.name}, ", *key, ">::value"] if self.lookup else None

    def prune(self) -> bool:
        return self.lookup is not None and self.lookup.prune()

    def contribute(self, plan: Plan, at: int) -> None:
        if self._in_place and self._in_place.attempt:
            plan.need(self._in_place.attempt.supports, at)
        elif self.lookup:
            self.lookup.declare(plan, at)
            self.lookup.contribute(plan)
