"""Chooses the shortcuts for a unit that has new syntax, and sets up libclang for its passes.

The engine is imported late, so that the leading headers are parsed while it loads.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import closing
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from ..base import timings
from ..base.background import Background
from ..base.errors import LowerError
from ..cache import stamps
from ..clang.probe import Leading, NamedModules
from ..clang.session import Session
from ..newer_syntax import hide
from ..source.origins import Origins
from ..source.trace import Trace
from .job import Job, Outcome
from .kept_plans import KeptPlans
from .needs import Needs
from .own_files import own_stamps
from .shortcuts import Shortcuts

if TYPE_CHECKING:
    from ..engine.fixed_point import Settled
    from ..engine.legacy import Legacy
    from .passes import Passes

_REFUSED = "a site is refused"


class Inheritance(NamedTuple):
    """What a unit has from the modules that it imports."""

    imported: NamedModules
    legacies: dict[str, Legacy]

    @property
    def has_sites(self) -> bool:
        return any(each.sites for each in self.legacies.values())


def libclang_arguments(trace: Trace) -> list[str]:
    # Clang gives library builtins such as abs a type of its own, where GCC takes the header's.
    is_gcc = trace.preprocessed.family == "gcc"
    return [*trace.preprocessed.clang_arguments, *(["-fno-builtin"] if is_gcc else [])]


def analyze(
    job: Job,
    origins: Origins,
    needs: Needs,
    started_ns: int,
    meanwhile: Callable[[], None],
    inheritance: Inheritance | None = None,
    plans: KeptPlans | None = None,
) -> Outcome:
    """`meanwhile` is work for the time of the first parse."""
    return _Analysis(job, origins, needs, started_ns, meanwhile, inheritance).outcome(plans)


class _Analysis:
    def __init__(
        self,
        job: Job,
        origins: Origins,
        needs: Needs,
        started_ns: int,
        meanwhile: Callable[[], None],
        inheritance: Inheritance | None,
    ) -> None:
        self._job, self._origins, self._needs, self._started_ns = job, origins, needs, started_ns
        self._inherited = inheritance or Inheritance(NamedModules(), {})
        expanded, store = origins.expanded, job.store
        self._arguments = arguments = libclang_arguments(expanded.trace)
        self._key = ("guess", job.path, job.toolchain.cwd, arguments, sorted(job.enable))
        earlier = store and store.load(store.path(self._key))
        memory, was_clean, was_cautious = earlier or (None, True, False)
        self._is_cautious = bool(was_cautious)
        # An importer may use any of a module's code, and any of its own may reach an imported site.
        is_whole = expanded.modules.is_importable or self._inherited.has_sites
        # An extension learns from passes before the last, which a guess does not have.
        self._memory: tuple[Any, ...] | None = None if is_whole or needs.has_extensions else memory
        self._disguise = hide(
            needs.newer_syntax, expanded, needs.keywords, needs.has_extensions, is_whole
        )
        self._has_only_declcall = not (needs.has_extensions or self._disguise or inheritance)
        may_cut = job.takes_shortcuts and was_clean and not is_whole
        if not was_clean:
            timings.note("no shortcut, since libclang had an error in this file the last time")
        self._shortcuts = Shortcuts(job, needs, arguments) if may_cut else None
        self._files_read: set[str] = set()
        self._meanwhile = Background(lambda: self._prepare(meanwhile))

    @cached_property
    def _passes(self) -> Passes:
        from .passes import Passes

        legacies, is_tolerant = self._inherited.legacies, self._job.is_tolerant
        return Passes(self._origins, self._needs, self._disguise, legacies, is_tolerant)

    def outcome(self, plans: KeptPlans | None) -> Outcome:
        job, started_ns = self._job, self._started_ns
        settled = self._shortcuts and self._with_shortcuts(self._shortcuts)
        if not settled:
            settled = self._attempt(None)
        elif plans and settled.is_clean and not settled.errors:
            found = (settled.plan, settled.resolutions, self._passes.reporter, self._passes.outside)
            plans.save(*found, self._files_read, started_ns)
        if job.store and (own := own_stamps(started_ns)):
            guess = (settled.memory, settled.is_clean or job.is_tolerant, self._is_cautious)
            job.store.save(job.store.path(self._key), own, guess)
        rest = (settled.errors, settled.probe, settled.legacy)
        return Outcome(settled.plan, settled.resolutions, self._files_read, *rest)

    def _with_shortcuts(self, shortcuts: Shortcuts) -> Settled | None:
        """None if only the whole text can tell whether an error is real, and what it bears on."""
        relevance, is_tolerant = self._needs.relevance, self._job.is_tolerant
        if was_cautious := self._is_cautious:
            shortcuts.be_cautious()
        try:
            settled = self._attempt(shortcuts)
            self._is_cautious = not is_tolerant and relevance.needs_caution(settled.resolutions)
            if self._is_cautious and settled.is_clean and not was_cautious:
                timings.note("checking with more of the text, since a site is not confirmed")
                shortcuts.be_cautious()
                self._memory = settled.memory
                settled = self._attempt(shortcuts)
        except LowerError:
            if not shortcuts.were_taken:
                raise
            doubt: str | None = _REFUSED
        else:
            if not (doubt := self._doubt(settled) if shortcuts.were_taken else None):
                return settled
        timings.note(f"reading the whole text, with no shortcut, since {doubt}")
        return None

    def _doubt(self, settled: Settled) -> str | None:
        """Why a result that took shortcuts does not count."""
        if settled.errors:
            return _REFUSED
        if not (settled.is_clean or self._job.is_tolerant):
            return "libclang has an error outside of the sites"
        if self._needs.relevance.may_hide_name_in(settled.plan):
            return "code that is left out may hide a name in the output"
        return None

    def _attempt(self, taken: Shortcuts | None) -> Settled:
        job, expanded = self._job, self._origins.expanded
        session = Session(
            self._arguments,
            job.store,
            lambda offset: stamps.fingerprint(*expanded.headers_before(offset)),
            self._meanwhile,
            taken.imports if taken else None,
            self._inherited.imported,
            bool(taken and taken.is_sealed),
        )
        self._files_read = session.files_read
        with closing(session):
            if self._has_only_declcall and not self._memory:
                session.prepare(*_first_leading_text(self._needs))
            return self._passes.settle(session, self._memory, taken.omitted if taken else [])

    def _prepare(self, meanwhile: Callable[[], None]) -> None:
        """Runs during the first parse."""
        self._passes.prepare()
        self._origins.align(self._needs.keyword_offsets)
        if self._shortcuts:
            stamps.take(self._shortcuts.library_sources, self._started_ns)  # They are remembered.
        meanwhile()


def _first_leading_text(needs: Needs) -> tuple[Leading, bool]:
    """That of the first probe for `declcall` alone, and whether it needs function bodies."""
    expanded, sites = needs.expanded, needs.keyword_offsets
    bodies = any(map(expanded.outline.follows_template_keyword, sites))
    return Leading.of(expanded, sites[0]), bodies
