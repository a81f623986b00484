"""A use of new syntax that is lowered to a constant, worked toward that constant pass by pass.

A site in the signature of a template recurs in each declaration of it. All those occurrences must
be lowered alike, though Clang instantiates only one, so they belong to one site.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import Generic, NamedTuple, Protocol, TypeVar

from ..base.diagnostics import Diagnostic
from ..base.results import NOT_INSTANTIATED, Resolution
from ..clang.findings import Direct, Findings, FirstUse, Indirect, Key, Target
from ..rewrite.plan import Plan, Rewrite
from ..syntax.lexer import readable
from .attribution import Attribution
from .disagreements import Reliance
from .lookup import Lookup
from .reports import Reporter
from .search import Request, State
from .selection import Selection
from .spelling import describe
from .unit import Unit

SUBSTITUTION_FAILURE = "substitution failure"


class Occurrence(Protocol):
    """`number` identifies it in the probe, and `written` is its text for the report."""

    number: int
    start: int
    end: int

    @property
    def written(self) -> str: ...


class Verdict(NamedTuple):
    """What a site came to for one key. `key` is None if it is the same in every instantiation."""

    key: Key | None
    target: Target | None
    strategy: str
    is_confirmed: bool = False


OccurrenceT = TypeVar("OccurrenceT", bound=Occurrence)


class Site(ABC, Generic[OccurrenceT]):
    # What the report calls the feature, and what a message calls the site.
    feature: str
    noun: str

    def __init__(
        self, unit: Unit, occurrences: Sequence[OccurrenceT], selection: Selection
    ) -> None:
        self.unit = unit
        self.occurrences = occurrences
        self.first = occurrences[0]
        self.selection = selection
        self.first_uses: dict[Key, FirstUse] = {}
        self.is_evaluated = False
        # Whether Clang formed the key in the template itself, as it does one that is not dependent.
        self.is_formed_early = False

    @property
    def state(self) -> State:
        return self.selection.state

    @property
    def is_lowered(self) -> bool:
        """False for a site that turns out to be standard C++, and is left as it is."""
        return True

    def learn(self, findings: Findings, attribution: Attribution) -> None:
        numbers = [each.number for each in self.occurrences]
        self.is_evaluated |= self.first.number in findings.evaluated
        self.is_formed_early = any(number in findings.first_uses for number in numbers)
        if not self.observe(findings, attribution):
            return
        for number in reversed(numbers):
            self.first_uses |= findings.first_uses.get(number, {})
        if (requests := self.requests(attribution)) is not None:
            self.selection.learn(
                requests, self.first_uses, attribution, lambda: self.prepare_key(attribution)
            )

    @abstractmethod
    def observe(self, findings: Findings, attribution: Attribution) -> bool:
        """Takes in a pass.

        Returns False if the site must be probed anew before that can be used.
        """

    @abstractmethod
    def requests(self, attribution: Attribution) -> list[Request] | None:
        """One for each instantiation that is decided. None if the site needs no constant yet."""

    def prepare_key(self, attribution: Attribution) -> bool:
        """Called when the site turns to a look-up. Returns whether the last pass had its key."""
        return True

    def prune(self) -> bool:
        return self.selection.prune()

    def contribute(self, plan: Plan) -> None:
        if plan.is_probe or self.is_lowered:
            self.selection.contribute(plan, self.first.start)
            plan.rewrites += map(self.probe if plan.is_probe else self.output, self.occurrences)
        if not plan.is_probe and self.is_lowered and self.is_unanswered:
            Lookup(self.unit, self.selection.name).contribute(plan, self.first.start)

    @property
    def is_unanswered(self) -> bool:
        """Whether the output looks the site up although nothing here instantiates it."""
        return self.state is State.UNSEEN and self.selection.lookup is None

    @abstractmethod
    def probe(self, occurrence: OccurrenceT) -> Rewrite:
        """The text that reports on the site, and has the value of its current proposal."""

    @abstractmethod
    def output(self, occurrence: OccurrenceT) -> Rewrite: ...

    @abstractmethod
    def errors(self, attribution: Attribution, reporter: Reporter) -> Iterator[Diagnostic]: ...

    @abstractmethod
    def doubts(self, attribution: Attribution, reporter: Reporter) -> Iterator[Diagnostic]:
        """Errors that any other error may have caused."""

    @abstractmethod
    def verdicts(self) -> Iterator[Verdict]: ...

    def _all_verdicts(self) -> list[Verdict]:
        unused = Verdict(None, None, NOT_INSTANTIATED)
        return (list(self.verdicts()) or [unused]) if self.is_lowered else []

    def reliances(self) -> Iterator[Reliance]:
        first = self.first
        for key, target, _, is_confirmed in self._all_verdicts():
            yield Reliance(self.noun, first.start, first.end, target, key or (), is_confirmed)

    def resolutions(self, reporter: Reporter) -> Iterator[Resolution]:
        verdicts = self._all_verdicts()
        for occurrence in self.occurrences if verdicts else ():
            location = reporter.located(occurrence.start)
            for key, found, strategy, is_confirmed in verdicts:
                target = None if strategy == SUBSTITUTION_FAILURE else found
                function = target.function if isinstance(target, Direct) else None
                pointer = function.pointer_type if function else None
                of = target.type if isinstance(target, Indirect) else pointer
                yield Resolution(
                    location,
                    self.feature,
                    occurrence.written,
                    readable(describe(function)) if function else None,
                    reporter.location(function.declared_at) if function else None,
                    readable(describe(of)) if of else None,
                    strategy,
                    readable(", ".join(map(describe, key[1:]))) or None if key else None,
                    is_confirmed,
                )
