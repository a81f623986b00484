"""A site that has one function wherever it is instantiated is replaced where it stands."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..pointers import goal as strategies
from ..rewrite.plan import Support
from .goals import Expression, Question, Task, Unit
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

    def __init__(self, unit: Unit, question: Question | Task) -> None:
        self.question = question
        self._attempts = _attempts(unit, question)
        self.attempt = next(self._attempts, None)

    def advance(self) -> None:
        self.attempt = next(self._attempts, None)


def _attempts(unit: Unit, question: Question | Task) -> Iterator[Attempt]:
    tried: set[Expression] = set()
    for way in strategies.ways(unit, question):
        # A member is apt to have access to the private types that it mentions.
        for style in (_STYLES[1], *_STYLES) if question.classes else _STYLES:
            speller = Speller(style)
            try:
                expression = way(speller)
            except Unspellable:
                continue
            if expression not in tried and not (style.elaborate and len(tried) > 2):
                tried.add(expression)
                yield Attempt(expression, tuple(speller.supports))
