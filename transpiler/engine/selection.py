"""The constant that a site needs: written in place, or looked up for each instantiation."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence

from ..clang.findings import FirstUse, Key
from ..rewrite.plan import RUNTIME, Piece, Plan
from .answer import Answer
from .attribution import Attribution
from .lookup import CheckMaker, Lookup
from .search import Proposal, Request, Search, State, proposals_in_place
from .unit import Unit


class Selection:
    """It has at most one of `in_place` and `lookup`, and never goes back from the second."""

    def __init__(
        self,
        unit: Unit,
        name: str,
        owners: Sequence[Hashable] = (),
        early_site: int | None = None,
        make_check: CheckMaker = lambda _: None,
    ) -> None:
        """`owners` own the text of a constant that stands in place. `Lookup` has `early_site`."""
        self.name = name
        self._unit = unit
        self._owners = owners
        self._early_site = early_site
        self._make_check = make_check
        self.in_place: Search[Proposal] | None = None
        self.lookup: Lookup | None = None

    @property
    def searches(self) -> Sequence[Search[Proposal] | Answer]:
        if self.lookup:
            return list(self.lookup.answers.values())
        return [self.in_place] if self.in_place else []

    @property
    def state(self) -> State:
        """A site is as far along as its most backward key, unless one is refused."""
        states = {search.state for search in self.searches}
        order = (State.REFUSED, State.PROPOSED, State.VERIFIED)
        return next((state for state in order if state in states), State.UNSEEN)

    @property
    def text_in_place(self) -> str | None:
        expression = self.in_place.expression if self.in_place else None
        return expression.text if expression else None

    def value(self, key: Sequence[Piece]) -> list[Piece] | None:
        """The constant as the site names it. None while there is no proposal."""
        if self.lookup:
            return [f"{RUNTIME}answer<{self.name}, ", *key, ">::value"]
        return [text] if (text := self.text_in_place) else None

    def search_for(self, key: Key) -> Search[Proposal] | Answer | None:
        return self.lookup.answers.get(key) if self.lookup else self.in_place

    def learn(
        self,
        requests: Sequence[Request],
        uses: Mapping[Key, FirstUse],
        attribution: Attribution,
        prepare_key: Callable[[], bool] = lambda: True,
    ) -> None:
        """`prepare_key` is called on turning to a look-up, and says if the requests have keys."""
        if self.lookup is None:
            is_dependent = any(request.observation.is_dependent for request in requests)
            if not requests or (not is_dependent and self._learn_in_place(requests, attribution)):
                return
            self.start_lookup()
            if not prepare_key():
                return
        assert self.lookup
        self.lookup.learn(requests, uses, attribution, self._make_check)

    def learn_unobserved(self, attribution: Attribution) -> None:
        """In a template, an error in a proposal can keep the site from being seen."""
        for answer in self.lookup.answers.values() if self.lookup else ():
            answer.learn_unobserved(attribution)
        search = self.in_place
        if not (search and search.proposal):
            return
        if problems := [each for owner in self._owners for each in attribution.of(owner)]:
            search.judge([], problems, attribution, self._owners)
        elif search.check:
            search.check.judge(attribution)

    def start_lookup(self) -> None:
        self.in_place = None
        self.lookup = Lookup(self._unit, self.name, self._early_site)

    def _learn_in_place(self, requests: Sequence[Request], attribution: Attribution) -> bool:
        """Returns False once every proposal has failed, which a look-up may yet mend."""
        first, search = requests[0], self.in_place
        if search is None or not search.serves(first):
            proposals = proposals_in_place(self._unit, first.goal)
            check = self._make_check(first.observation) if first.goal else None
            search = self.in_place = Search(first, proposals, check)
        elif proposal := search.proposal:
            search.note_rivals(self._unit, self._owners, attribution)
            if not search.avoid_rivals(self._unit, attribution):
                own = (problem for owner in self._owners for problem in attribution.of(owner))
                problems = [*own, *attribution.of(None, proposal.supports)]
                observations = [request.observation for request in requests]
                # A look-up is still to come, which tries every spelling.
                search.leave_naming_class(problems)
                search.judge(observations, problems, attribution, self._owners)
        return search.goal is None or search.state is not State.REFUSED

    def prune(self) -> bool:
        has_pruned = self.lookup is not None and self.lookup.prune()
        return any([each.give_up_waiting() for each in self.searches]) or has_pruned  # noqa: C419

    def contribute(self, plan: Plan, site: int) -> None:
        if self.lookup:
            self.lookup.contribute(plan, site)
        elif self.in_place and self.in_place.proposal:
            plan.need(self.in_place.proposal.supports, site)
