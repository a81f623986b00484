"""The constant of a site for one key: a specialization of `answer`, at namespace scope.

A type that has no name there becomes a wildcard, which is a parameter of a partial specialization.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ..clang.findings import Direct, FirstUse, Key, Observation
from ..clang.messages import Kind
from ..clang.model import Named
from ..rewrite.plan import Declaration, Support
from .attribution import Attribution
from .forms import PARAMETER, DelayingSpeller, Form, is_in_instance
from .goals import Goal, Strategy
from .search import Check, Proposal, Request, Search
from .spelling import Speller, Style, Unspellable, named_parts
from .unit import Unit

_discoveries = itertools.count(1)
_LATER = 1 << 32


@dataclass(frozen=True)
class Specialization(Proposal):
    """With no expression, the site is ill-formed for the key.

    It stands ahead of the offset `at`, or else of the key's first use, and after `latest`.
    """

    style: Style
    pattern: tuple[str, ...]
    wildcards: tuple[tuple[Named, str], ...]
    latest: int
    at: int | None = None


class Answer(Search[Specialization]):
    def __init__(
        self, unit: Unit, request: Request, use: FirstUse, site: int | None, check: Check | None
    ) -> None:
        """With `site`, the first proposal stands ahead of the site itself."""
        self._unit = unit
        self.key: Key = request.observation.key or ()
        self.use = use
        # An answer that another one's signature needs is found in an earlier pass, and goes first.
        # To name a member of a specialization instantiates that, which may need the other answers.
        self.rank = next(_discoveries) + _LATER * _depth(request.observation)
        self.is_live = True
        # What the last plan held for it.
        self.declaration: Declaration | None = None
        self.supports: list[Support] = []
        self._too_late: set[Style] = set()
        goal = request.goal
        proposals = itertools.chain(self._ahead_of(site, goal), self._ahead_of_use(goal))
        super().__init__(request, proposals, check)

    @property
    def place(self) -> int:
        """An offset in the declaration that the answer stands ahead of."""
        proposal = self.proposal
        assert proposal
        at = self.use.offset if proposal.at is None else proposal.at
        if proposal.latest < 0:
            return at
        after = self._unit.expanded.outline.end_of(proposal.latest)
        return after if proposal.style.eager else max(at, after)

    def learn(self, observations: Sequence[Observation], attribution: Attribution) -> None:
        proposal, target = self.proposal, self.observation.target
        if proposal is None or self.declaration is None:
            return
        if proposal.at is None and self._has_come_too_late(attribution):
            self._too_late.add(proposal.style)
        problems = attribution.of(self.declaration, self.supports)
        self.note_rivals(self._unit, [self.declaration], attribution)
        if self.avoid_rivals(self._unit, attribution):
            return
        instantiates = isinstance(target, Direct) and target.function.is_instance
        is_early = proposal.at is not None and instantiates
        if is_early and attribution.has_late_specialization and not problems:
            self.reject(attribution)
        else:
            self.judge(observations, problems, attribution, [self.declaration])

    def learn_unobserved(self, attribution: Attribution) -> None:
        """Moves on if an error of its own has kept the site from being instantiated."""
        notes = (note for each in attribution.of(None, self.supports) for note in each.notes)
        has_conflict = any(note.is_a(Kind.PREVIOUS_DECLARATION) for note in notes)
        if has_conflict or self._has_come_too_late(attribution):
            self.learn([], attribution)

    def _has_come_too_late(self, attribution: Attribution) -> bool:
        problems = attribution.of(self.declaration) if self.declaration else ()
        return any(problem.is_a(Kind.LATE_SPECIALIZATION) for problem in problems)

    def spell_check(self) -> str | None:
        """The class whose instantiation confirms the answer."""
        proposal, packs = self.proposal, self.observation.call_types
        self.check_use = None
        if not (self.check and proposal and proposal.expression) or packs is None:
            return None
        before = self._unit.expanded.outline.before(self.place).offset
        speller = Speller(replace(proposal.style, before=before))
        speller.wildcards = dict(proposal.wildcards)
        try:
            types = [speller.type(of) for pack in packs for of in pack]
        except Unspellable:
            return None
        use = self.check_use = self.check.use(before, [len(pack) for pack in packs], speller)
        return (
            f"{use.template}<{', '.join(['void', *types, *use.last_arguments])}>" if use else None
        )

    def _ahead_of(self, site: int | None, goal: Goal | None) -> Iterator[Specialization]:
        if site is None or goal is None or self.use.offset <= site:
            return
        before = self._unit.expanded.outline.before(site).offset
        spelled = (self._spell(Style(before=before), each) for each in goal.strategies(self._unit))
        proposal = next(filter(None, spelled), None)
        if proposal and not proposal.wildcards and proposal.latest < before:
            yield replace(proposal, at=site)

    def _ahead_of_use(self, goal: Goal | None) -> Iterator[Specialization]:
        early = Style(before=self._unit.expanded.outline.before(self.use.offset).offset)
        cautious = replace(early, cautious=True)
        styles = (Style(), early, cautious, Style(elaborate=True), Style(eager=True))
        tiers: list[Sequence[Strategy | None]] = [[None]]
        if goal:
            tiers = [list(goal.strategies(self._unit)), list(goal.last_resorts(self._unit))]
        tried = set()
        # A hidden name of a class leads to an error in the first proposal that spells it.
        may_be_hidden = True
        for tier, style in itertools.product(tiers, styles):
            if style.elaborate and not may_be_hidden and tier is tiers[0]:
                continue
            for strategy in tier[: 1 if style.elaborate or style.eager else None]:
                found = None if style in self._too_late else self._spell(style, strategy)
                if found and style == Style() and self._is_needed_sooner(found, early):
                    continue
                if found and (found.pattern, found.expression, style.eager) not in tried:
                    tried.add((found.pattern, found.expression, style.eager))
                    yield found
                    may_be_hidden &= self.obstacle is not None

    def _is_needed_sooner(self, found: Specialization, early: Style) -> bool:
        """Whether the site is instantiated ahead of something that the answer names."""
        return not self.use.is_deferred and found.latest >= (early.before or 0)

    def _spell(self, style: Style, strategy: Strategy | None) -> Specialization | None:
        if self.form is not Form.VARIABLE:
            found = self._spell_with(DelayingSpeller(style), strategy)
            # The parameter is a name only within the answer.
            if found and not any(f"<{PARAMETER}, " in repr(each) for each in found.supports):
                return found
        return self._spell_with(Speller(style), strategy)

    def _spell_with(self, speller: Speller, strategy: Strategy | None) -> Specialization | None:
        try:
            pattern = tuple(map(speller.pattern, self.key))
            expression = strategy(speller) if strategy else None
        except Unspellable:
            return None
        supports, wildcards = tuple(speller.supports), tuple(speller.wildcards.items())
        return Specialization(
            expression, supports, speller.style, pattern, wildcards, speller.latest
        )


def _depth(observation: Observation) -> int:
    """2 if the answer names a type in a specialization, and 1 if it points to a member of one."""
    function = observation.target.function if isinstance(observation.target, Direct) else None
    own = (function.pointer_type, function.scope, *(function.arguments or ())) if function else ()
    parts = (part for of in (*(observation.key or ()), *own) for part in named_parts(of))
    if any(is_in_instance(part.scope) for part in parts):
        return 2
    # GCC completes the class in the type of a pointer to member.
    return int(
        function is not None and function.kind == "member" and is_in_instance(function.scope)
    )
