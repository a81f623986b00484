"""A site that has one function wherever it is instantiated is replaced where it stands."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..pointers import goal as strategies
from ..rewrite.plan import Support
from .goals import Expression, Goal, PointerGoal, Unit
from .spelling import Speller, Style, Unspellable

_STYLES = (
    Style(local_names=True),
    Style(local_names=True, expose=False),
    Style(local_names=True, elaborate=True),
)


class Attempt(NamedTuple):
    expression: Expression
    supports: tuple[Support, ...]


class InPlace:
    """`attempt` is None once all have failed."""

    def __init__(self, unit: Unit, goal: PointerGoal | Goal) -> None:
        self.goal = goal
        self._attempts = _attempts(unit, goal)
        self.attempt = next(self._attempts, None)

    def advance(self) -> None:
        self.attempt = next(self._attempts, None)


def _attempts(unit: Unit, goal: PointerGoal | Goal) -> Iterator[Attempt]:
    tried: set[Expression] = set()
    for strategy in strategies.strategies(unit, goal):
        # A member is apt to have access to the private types that it mentions.
        for style in (_STYLES[1], *_STYLES) if goal.classes else _STYLES:
            speller = Speller(style)
            try:
                expression = strategy(speller)
            except Unspellable:
                continue
            if expression not in tried and not (style.elaborate and len(tried) > 2):
                tried.add(expression)
                yield Attempt(expression, tuple(speller.supports))
