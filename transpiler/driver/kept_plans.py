"""The plan of an earlier run, for a unit in which nothing that bears on a site has changed.

It serves after most edits, and for a unit that includes sites and instantiates none. Such a run
loads neither libclang nor the engine.
"""

from __future__ import annotations

import os
import pickle
import re
import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from ..base import timings
from ..base.diagnostics import Location
from ..base.macros import UNCONFIRMED_MACRO
from ..base.results import NOT_INSTANTIATED, Resolution
from ..cache import stamps
from ..cache.store import Store
from ..engine.outside import Outside
from ..rewrite.numbering import numbered_text
from ..rewrite.plan import Declaration, Plan
from ..rewrite.relocation import Move, relocated, reworded
from ..source.excerpt import Excerpt
from ..source.origins import Origins
from ..source.standard import standard_of
from ..syntax.literals import string_literal
from .entry import LIBCLANG_VARIABLES
from .job import Job, Outcome
from .needs import Needs
from .own_files import own_stamps

if TYPE_CHECKING:
    from ..engine.reports import Reporter

_Place = int | Location | None


class _Record(NamedTuple):
    """What the sites came to. `places` has the site and the function of each resolution.

    The declarations that are `following` stand right after some code, and not ahead of some.
    """

    plan: Plan
    following: set[Declaration]
    resolutions: Sequence[Resolution]
    places: Sequence[tuple[_Place, _Place]]
    file_names: Mapping[int, str]
    lines: Mapping[int, str]
    positions: Mapping[int, tuple[str, int, int]]
    heads: Mapping[str, list[str]]

    def moved(self, move: Move) -> _Record:
        def place(at: _Place) -> _Place:
            return move(at, False) if isinstance(at, int) else at

        return _Record(
            relocated(self.plan, move, self.following),
            self.following,
            self.resolutions,
            [(place(site), place(function)) for site, function in self.places],
            {move(at, False): each for at, each in self.file_names.items()},
            {move(at, False): each for at, each in self.lines.items()},
            {move(at, False): each for at, each in self.positions.items()},
            self.heads,
        )


class KeptPlans:
    def __init__(self, job: Job, store: Store, origins: Origins, needs: Needs) -> None:
        self._job, self._store, self._origins, self._needs = job, store, origins, needs
        self._expanded = origins.expanded

    @classmethod
    def of(cls, job: Job, origins: Origins, needs: Needs) -> KeptPlans | None:
        """The other features, and syntax that libclang lacks, may rest on any code."""
        is_plain = not (needs.has_extensions or needs.newer_syntax)
        if job.store and job.takes_shortcuts and is_plain:
            return cls(job, job.store, origins, needs)
        return None

    def load(self) -> Outcome | None:
        relevance = self._needs.relevance
        for entry, excerpt in self._entries(may_be_unused=True, is_cautious=False):
            outcome = self._load(entry, excerpt)
            if outcome and (
                self._job.is_tolerant or not relevance.needs_caution(outcome.resolutions)
            ):
                return outcome
        if relevance.omitted == relevance.unseen:
            return None
        return self._load(*next(self._entries(may_be_unused=False, is_cautious=True)))

    def _load(self, entry: str, excerpt: Excerpt) -> Outcome | None:
        if (found := self._store.load_with_evidence(entry)) is None:
            return None
        evidence, data = found
        outcome = self._outcome(pickle.loads(data).moved(excerpt.offset))
        return outcome and outcome._replace(evidence=evidence)

    def save(
        self,
        plan: Plan,
        resolutions: Sequence[Resolution],
        reporter: Reporter,
        outside: Outside,
        files_read: set[str],
        started_ns: int,
    ) -> None:
        """For a run that left out the irrelevant code, and in which libclang found no error."""
        offset_of = reporter.offset_of
        places = [(offset_of(each.location), offset_of(each.declared_at)) for each in resolutions]
        asked = (outside.file_names, outside.lines, outside.positions, outside.heads)
        text, outline = self._expanded.text, self._expanded.outline
        ends = {each: at for each, at, _ in plan.needed if outline.end_of(at - 1) == at}
        if any(text[at : at + 1].strip() for at in ends.values()):
            return  # The next declaration starts there too, and code may come between the two.
        record = _Record(plan, set(ends), resolutions, places, *asked)
        is_cautious = not self._job.is_tolerant and self._needs.relevance.needs_caution(resolutions)
        is_unused = all(each.strategy == NOT_INSTANTIATED for each in record.resolutions)
        entry, excerpt = next(self._entries(is_unused, is_cautious))
        evidence, own = stamps.take(files_read, started_ns), own_stamps(started_ns)
        if evidence is None or own is None:
            return
        try:
            moved = record.moved(excerpt.position)
        except LookupError:
            return
        self._store.save(entry, [*evidence, *own], pickle.dumps(moved))

    def _entries(self, may_be_unused: bool, is_cautious: bool) -> Iterator[tuple[str, Excerpt]]:
        expanded, relevance = self._expanded, self._needs.relevance
        # Code in a header means the same whichever system headers a unit includes besides.
        if may_be_unused and relevance.shared:
            excerpt = Excerpt(each[:2] for each in relevance.shared)
            blocks = [each.blocks for each in relevance.shared]
            yield self._entry("plan with no instantiation", excerpt, blocks), excerpt
        excerpt = Excerpt.without(
            expanded.text, relevance.unseen if is_cautious else relevance.omitted
        )
        yield self._entry("plan", excerpt, self._headers), excerpt

    @cached_property
    def _headers(self) -> list[int]:
        """The headers have stamps. This tells if the search for them has taken another course."""
        return list(map(zlib.crc32, self._expanded.headers_before(len(self._expanded.text))))

    def _entry(self, kind: str, excerpt: Excerpt, surroundings: object) -> str:
        text = numbered_text(self._expanded, excerpt.stretches).text
        code = stamps.fingerprint(text.encode("latin-1"))
        return self._store.path(kind, code, surroundings, self._setting)

    @cached_property
    def _setting(self) -> object:
        trace = self._expanded.trace
        preprocessed = trace.preprocessed
        compiler = (preprocessed.family, preprocessed.clang_arguments, preprocessed.differences)
        dialect = (standard_of(trace), UNCONFIRMED_MACRO in trace.macros, self._needs.keywords)
        libclang = [os.environ.get(name) for name in LIBCLANG_VARIABLES]
        return compiler, dialect, self._job.is_tolerant, libclang

    def _outcome(self, record: _Record) -> Outcome | None:
        now = Outside(self._expanded)
        is_same = (
            all(now.file_name(at) == each for at, each in record.file_names.items())
            and all(now.stable_position(at) == each for at, each in record.positions.items())
            and all(now.template_heads(name) == each for name, each in record.heads.items())
        )
        reword = is_same and self._renumbering(record.lines, now)
        if not reword:
            timings.note("the plan is not used, since code that it names has moved")
            return None
        plan = reworded(record.plan, reword)
        plan.place_supports(self._expanded.outline)
        if self._needs.relevance.may_hide_name_in(plan):
            return None
        resolutions = [
            replace(each, location=self._located(site), declared_at=self._located_if_any(at))
            for each, (site, at) in zip(record.resolutions, record.places, strict=True)
        ]
        return Outcome(plan, resolutions, set())

    def _located(self, place: _Place) -> Location:
        assert place is not None
        return self._origins.location(place) if isinstance(place, int) else place

    def _located_if_any(self, place: _Place) -> Location | None:
        return None if place is None else self._located(place)

    def _renumbering(self, old: Mapping[int, str], now: Outside) -> Callable[[str], str] | None:
        """Gives messages the lines that their sites have now. None if it could not tell them."""
        pairs = {(_spelled(where), _spelled(now.where(at))) for at, where in old.items()}
        new = dict(pairs)
        if all(before == after for before, after in pairs):
            return str
        pattern = re.compile(rf"(?:{'|'.join(map(re.escape, new))})(?!\d)")
        if len(new) < len(pairs) or pattern.search(self._expanded.text):
            return None
        return lambda text: pattern.sub(lambda match: new[match[0]], text)


def _spelled(where: str) -> str:
    return string_literal(f" at {where}")[1:-1]
