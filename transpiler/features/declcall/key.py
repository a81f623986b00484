"""The key of a site, as far as the passes have shown which of its parts can be written."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from ...clang.findings import Findings
from ...clang.messages import Kind
from ...engine.attribution import Attribution
from ...engine.keys import Hints
from ...engine.reports import instantiation_notes
from ...rewrite.plan import Copy, Owned, Owner, Piece
from .occurrence import Occurrence


@dataclass
class SiteKey:
    """A key that `is_guess` is probed before the site is known to need one, to save a pass."""

    hints: Hints
    is_guess: bool = False
    _dropped: set[int] = field(default_factory=set)

    def parts(self, occurrence: Occurrence) -> list[Piece]:
        """Each after a comma."""
        return [
            Owned(Owner(occurrence.number, "part", index), [", ", *part])
            for index, part in enumerate(occurrence.key_parts(self.hints))
            if index not in self._dropped
        ]

    def call_types(self, occurrence: Occurrence) -> list[list[Piece]] | None:
        """For a contest. They are parts of the key, so they can be had unless one was dropped."""
        call = occurrence.repeated_call(self.hints)
        if call is None or self._dropped - call.omitted_key_parts:
            return None
        return [[Owned(Owner(occurrence.number, "check"), part)] for part in call.types]

    def reads_like(self, other: SiteKey, occurrence: Occurrence) -> bool:
        own, others = (
            (each.parts(occurrence), each.call_types(occurrence)) for each in (self, other)
        )
        return own == others

    def has_errors(self, occurrences: Sequence[Occurrence], attribution: Attribution) -> bool:
        return any(attribution.of(owner) for each in occurrences for owner in self._owners(each))

    def drop_bad_parts(
        self, occurrences: Sequence[Occurrence], findings: Findings, attribution: Attribution
    ) -> bool:
        """A part that fails, or warns, outside any instantiation does not depend on one."""
        before = len(self._dropped)
        for occurrence in occurrences:
            is_well_formed = not occurrence.errors(attribution)
            for owner in self._owners(occurrence):
                problems = attribution.of(owner)
                fails = any(not instantiation_notes(problem) for problem in problems)
                # Clang looks at a using-declaration in a block only once that is instantiated.
                if any(problem.is_a(Kind.UNRESOLVED_OVERLOAD) for problem in problems):
                    fails |= self._is_identifier(occurrence, owner.index)
                if owner in findings.side_effects or (fails and is_well_formed):
                    self._dropped.add(owner.index)
        return len(self._dropped) > before

    def _is_identifier(self, occurrence: Occurrence, index: int) -> bool:
        copies = (
            each for each in occurrence.key_parts(self.hints)[index] if isinstance(each, Copy)
        )
        return all(occurrence.text[each.start : each.end].isidentifier() for each in copies)

    def _owners(self, occurrence: Occurrence) -> list[Owner]:
        indices = range(len(occurrence.key_parts(self.hints)))
        return [Owner(occurrence.number, "part", i) for i in indices if i not in self._dropped]
