"""Which generated text is at fault for each of clang's errors."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from itertools import dropwhile, islice, takewhile

from ..clang.findings import Findings, Problem
from ..clang.messages import Kind, instantiated_entity
from ..rewrite.plan import Declaration, Owner, Support, Surround

# The roles of the text that is a copy of the user's own.
_WRITTEN = ("operand", "speculation")


class Attribution:
    """Sorts the errors of one pass by the generated text that caused them."""

    def __init__(self, findings: Findings) -> None:
        # Counts the proposals given up. The next may have the same text, and must be judged.
        self.rejections = 0
        # Whether a specialization of the user's has come too late, which an early answer can cause.
        self.has_late_specialization = any(
            problem.is_a(Kind.LATE_SPECIALIZATION) and not problem.place.is_generated
            for problem in findings.problems
        )
        self.problems = findings.problems
        self._caused: dict[Hashable, list[Problem]] = {}
        self._alone: dict[Hashable, list[Problem]] = {}
        self._involved: set[Hashable] = set()
        self._blocked: set[Hashable] = set()
        self._instantiated: dict[Hashable, list[str]] = {}
        for problem in findings.problems:
            self._note_instantiation(problem)
            if isinstance(site := problem.place.owner, Owner) and site.role == "value":
                self._blocked.update(n.place.owner for n in problem.notes if n.place.owner != site)
            places = (problem.place, *(note.place for note in problem.notes))
            self._involved.update(place.owner for place in places if place.owner is not None)
            owners = _owners(problem)
            for owner in owners:
                self._caused.setdefault(owner, []).append(problem)
            if len(owners) == 1:
                self._alone.setdefault(owners[0], []).append(problem)

    def _note_instantiation(self, problem: Problem) -> None:
        ours = [*dropwhile(lambda note: note.place.owner is None, problem.notes)]
        # Clang shows the instantiation only with its first error, which may be in a site's operand.
        owner = problem.place.owner
        role = owner.role if isinstance(owner, Owner) else None
        is_repeated = role == "report" and not problem.place.is_generated
        is_written = owner is None or role in _WRITTEN or is_repeated
        if is_written and ours and ours[0].is_a(Kind.FUNCTION_INSTANTIATION):
            name = instantiated_entity(ours[0].message) or ""
            self._instantiated.setdefault(ours[0].place.owner, []).append(name)

    def involves(self, owner: Hashable) -> bool:
        """Whether any error or any of its notes points into the owner's text."""
        return owner in self._involved

    def is_blocked(self, owner: Hashable) -> bool:
        """Whether the owner's text instantiates a site that has no constant yet.

        The function around that site is then invalid, and so is a pointer to it.
        """
        return owner in self._blocked

    def in_instantiations(self, owner: Hashable) -> Sequence[str]:
        """The names of the functions that the owner's text instantiates, and that have errors."""
        return self._instantiated.get(owner, ())

    def of(self, owner: Hashable, supports: Iterable[Support] = ()) -> list[Problem]:
        """Errors in the owner's text or in what it instantiates, and in the supports themselves."""
        if not self._caused:
            return []
        needed = (s for s in supports if not (isinstance(s, Declaration) and s.is_optional))
        shared = [problem for support in needed for problem in self._alone.get(support, ())]
        return self._caused.get(owner, []) + shared


def _owners(problem: Problem) -> list[Hashable]:
    """From the error outward through generated templates, up to the site that used them."""
    if not problem.place.is_generated and problem.place.owner is None:
        earlier = (n.place.owner for n in problem.notes if n.is_a(Kind.PREVIOUS_DECLARATION))
        if isinstance(rival := next(earlier, None), Declaration):
            return [rival]  # A declaration of ours has come first, and conflicts with this one.
        # In another candidate's declaration, into which only our text substitutes.
        ours = [note for note in problem.notes if note.place.is_generated and note.place.owner]
        first = takewhile(lambda note: note.place.owner == ours[0].place.owner, ours)
        direct = takewhile(lambda note: not note.is_a(Kind.FUNCTION_INSTANTIATION), first)
        return [ours[0].place.owner] if any(n.is_a(Kind.SUBSTITUTION) for n in direct) else []
    if problem.is_a(Kind.CIRCULAR_ANSWER):
        # An answer has instantiated a rival of its function, which holds the same site.
        around = (note.place.owner for note in problem.notes)
        return [*islice((each for each in around if isinstance(each, Declaration)), 1)]
    requests = (note.place for note in problem.notes if note.is_a(Kind.REQUEST))
    owners: list[Hashable] = []
    for place in (problem.place, *requests):
        if place.owner is not None:
            owners.append(place.owner)
        if not place.is_generated or not isinstance(place.owner, Declaration | Surround | None):
            break
    return owners
