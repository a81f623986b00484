"""The search for one constant: proposals are put in the probe until one is verified."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Generic, NamedTuple, Protocol, TypeVar

from ..clang.findings import Direct, Observation, Problem
from ..clang.messages import Kind, names_specialization
from ..rewrite.plan import Support
from .attribution import Attribution
from .forms import Form
from .goals import Expression, Goal
from .spelling import Speller, Style, Unspellable, describe
from .unit import Unit

_IN_PLACE_STYLES = (
    Style(local_names=True),
    Style(local_names=True, expose=False),
    Style(local_names=True, elaborate=True),
)


class State(Enum):
    """In the order in which a site passes through them."""

    UNSEEN = auto()  # No pass has shown what the site calls.
    PROPOSED = auto()  # The next pass holds a proposal.
    VERIFIED = auto()  # The last pass bore the proposal out.
    REFUSED = auto()  # The site is ill-formed, or every proposal has failed.


class CheckUse(NamedTuple):
    """A check as one place names it. `last_arguments` follow the types of the call."""

    template: str
    last_arguments: tuple[str, ...]
    supports: tuple[Support, ...]


class Check(Protocol):
    """Code by which the user's compiler confirms a constant."""

    def use(self, before: int, pack_sizes: Sequence[int], speller: Speller) -> CheckUse | None:
        """For a place ahead of the offset `before`, as `speller` names it.

        None if there is none.
        """

    def judge(self, attribution: Attribution) -> None:
        """Learns whether the last use led to an error."""


class Request(NamedTuple):
    """What one instantiation of a site asks for. With no goal, the site is ill-formed there."""

    observation: Observation
    goal: Goal | None
    form: Form = Form.VARIABLE


@dataclass(frozen=True)
class Proposal:
    expression: Expression | None
    supports: tuple[Support, ...]


ProposalT = TypeVar("ProposalT", bound=Proposal)


class Search(Generic[ProposalT]):
    def __init__(
        self, request: Request, proposals: Iterator[ProposalT], check: Check | None
    ) -> None:
        self.observation, self.goal, self.form = request
        self.check = check
        # The text of the check in the last plan, if it had one.
        self.check_use: CheckUse | None = None
        # The error that the first proposal met.
        self.obstacle: Problem | None = None
        self._proposals = proposals
        self._advance()

    @property
    def expression(self) -> Expression | None:
        return self.proposal.expression if self.proposal else None

    def serves(self, request: Request) -> bool:
        is_alike = (self.goal, self.form) == (request.goal, request.form)
        return is_alike and self.observation.target == request.observation.target

    def judge(
        self,
        observations: Sequence[Observation],
        problems: Sequence[Problem],
        attribution: Attribution,
        owners: Iterable[Hashable],
    ) -> None:
        """Moves on unless the pass bore the proposal out.

        `problems` are those that it caused, and `owners` own its text.
        """
        expression, goal = self.expression, self.goal
        self.observation = observations[0] if observations else self.observation
        is_met = not (expression and goal) or goal.is_met(expression, observations)
        # An error elsewhere can leave a constant with no type and no complaint of its own.
        is_shown = all(each.shows_lowering for each in observations)
        self.is_stalled = not (is_met or problems or is_shown) and bool(attribution.problems)
        self.is_stalled |= (not is_met or bool(problems)) and any(
            map(attribution.is_blocked, owners)
        )
        if self.is_stalled:
            return
        if problems or not is_met:
            self.obstacle = self.obstacle or next(iter(problems), None)
            self.reject(attribution)
            return
        self.state = State.VERIFIED
        if self.check:
            self.check.judge(attribution)

    def leave_naming_class(self, problems: Sequence[Problem]) -> None:
        """Gives up each other spelling of a non-public member that is hidden or inaccessible."""
        named_in = self.expression.named_in if self.expression else None
        target = self.observation.target
        if not (named_in and problems and isinstance(target, Direct)) or target.function.is_public:
            return
        name = f"'{target.function.name}' "
        kinds = (Kind.NO_OVERLOAD_OF_TYPE, Kind.INACCESSIBLE)
        if all(each.is_a(*kinds) and name in each.message for each in problems):
            self._keep(lambda each: each.named_in != named_in)

    def note_rivals(self, unit: Unit, owners: Sequence[Hashable], attribution: Attribution) -> None:
        """Tells the unit if the proposal has caused an error in another overload.

        Clang reports such an error only once, so the next site with the same fault would pass.
        """
        target, proposal = self.observation.target, self.proposal
        if not (proposal and proposal.expression and isinstance(target, Direct)):
            return
        # To take an address, it instantiates each `constexpr` template whose type fits.
        texts = (*owners, *proposal.supports)
        found = [each for owner in texts for each in attribution.in_instantiations(owner)]
        own = describe(target.function) if found else ""
        if any(not names_specialization(name, own) for name in found):
            unit.spoiling_rivals.add((target.function, proposal.expression.way))
        problems = (p for owner in owners for p in attribution.of(owner, proposal.supports))
        if proposal.expression.gives_deduced and any(not p.place.is_generated for p in problems):
            unit.fragile_names.add(target.function.name)

    def avoid_rivals(self, unit: Unit, attribution: Attribution) -> bool:
        """Gives up a proposal that is known to cause an error in another overload."""
        target, expression = self.observation.target, self.expression
        if not (expression and isinstance(target, Direct)):
            return False
        function, way = target.function, expression.way
        if expression.gives_deduced and function.name in unit.fragile_names:
            self._keep(lambda each: not each.gives_deduced)
        elif not unit.spoiling_rivals or (function, way) not in unit.spoiling_rivals:
            return False
        else:  # No other spelling of the types leaves the rival out.
            self._keep(lambda each: each.way != way)
        self.reject(attribution)
        return True

    def _keep(self, is_apt: Callable[[Expression], bool]) -> None:
        others = self._proposals
        self._proposals = (p for p in others if not p.expression or is_apt(p.expression))

    def reject(self, attribution: Attribution) -> None:
        attribution.rejections += 1
        self._advance()

    def give_up_waiting(self) -> bool:
        """Moves on from a proposal that no pass could judge. Returns whether there was one."""
        if was_stalled := self.is_stalled:
            self._advance()
        return was_stalled

    def _advance(self) -> None:
        self.is_stalled = False
        self.proposal = next(self._proposals, None)
        self.state = State.PROPOSED if self.proposal else State.REFUSED


def proposals_in_place(unit: Unit, goal: Goal | None) -> Iterator[Proposal]:
    """For a site that has one function wherever it is instantiated."""
    tried: set[Expression] = set()
    # A member is apt to have access to the private types that it mentions.
    styles = (_IN_PLACE_STYLES[1], *_IN_PLACE_STYLES) if goal and goal.classes else _IN_PLACE_STYLES
    for strategy in goal.strategies(unit) if goal else ():
        for style in styles:
            speller = Speller(style)
            try:
                expression = strategy(speller)
            except Unspellable:
                continue
            if expression not in tried and not (style.elaborate and len(tried) > 2):
                tried.add(expression)
                yield Proposal(expression, tuple(speller.supports))
