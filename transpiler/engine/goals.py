"""What a site needs a constant for, and the strategies for writing one."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ..clang.findings import Observation
from ..clang.model import Named
from .spelling import Speller
from .unit import Unit

# Stands in an expression for the template arguments that the user wrote at the site.
WRITTEN = "\0"
TYPE_ONLY = "type only"


class Expression(NamedTuple):
    """`strategy` is for the report. One that is not `traceable` names no function to compare.

    With `gives_deduced`, each overload gets the template arguments that the call has deduced.
    `named_in` is the class in which one that stands in place looks up a member that is no template.
    """

    text: str
    strategy: str
    is_traceable: bool = True
    gives_deduced: bool = False
    named_in: Named | None = None

    @property
    def way(self) -> tuple[str, bool]:
        """What decides which other overloads a compiler considers for it.

        A strategy with a fallback has them considered as its first choice does.
        """
        return self.strategy.partition(" or ")[0], self.gives_deduced


# It raises `Unspellable` if it does not apply, or if the speller has no name for what it needs.
Strategy = Callable[[Speller], Expression]


class Goal(ABC):
    """Goals are values: the search for a constant starts over when its goal changes."""

    # The classes around the site, whose private names it may use.
    classes: tuple[Named, ...]

    @abstractmethod
    def strategies(self, unit: Unit) -> Iterator[Strategy]:
        """The most faithful first."""

    def last_resorts(self, unit: Unit) -> Iterator[Strategy]:
        """Tried only at namespace scope, after every other strategy in every style."""
        return iter(())

    @abstractmethod
    def is_met(self, expression: Expression, observations: Sequence[Observation]) -> bool:
        """Whether the pass that held the expression bears it out."""
