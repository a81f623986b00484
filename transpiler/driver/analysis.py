"""Sets up libclang and the features for a unit that has new syntax, and runs them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from ..base import compiled, timings
from ..base.background import Background
from ..base.errors import LowerError
from ..cache import stamps
from ..clang.library import library
from ..clang.parsing import parse_nothing
from ..clang.session import NamedModules, Session
from ..engine.fixed_point import Settled, settle
from ..engine.generate import load_usual_templates
from ..engine.legacy import Legacy
from ..engine.outside import Outside
from ..engine.reports import Reporter
from ..engine.unit import Unit
from ..features.declcall.imported import ImportedSites
from ..features.registry import CORE
from ..newer_syntax import hide
from ..rewrite.runtime import runtime_for
from ..source.origins import Origins
from ..source.trace import Trace
from .disabled import Disabled
from .job import Job, Outcome
from .kept_plans import KeptPlans
from .needs import Need, Needs
from .own_files import own_stamps
from .shortcuts import Shortcuts

if TYPE_CHECKING:
    from ..engine.lowering import Lowering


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


def warm_up() -> Iterator[None]:
    """Steps that nearly each run with a site takes, for while there is nothing else to do."""
    library()
    yield
    import_module("..features.declcall.lowering", __package__)
    yield
    runtime_for((), "probe")
    yield
    parse_nothing()


def analyze(
    job: Job,
    origins: Origins,
    needs: Needs,
    started_ns: int,
    meanwhile: Callable[[], None],
    inheritance: Inheritance | None = None,
    plans: KeptPlans | None = None,
) -> Outcome:
    imported, legacies = inherited = inheritance or Inheritance(NamedModules(), {})
    expanded, store = origins.expanded, job.store
    preprocessed = expanded.trace.preprocessed
    is_gcc = preprocessed.family == "gcc"
    arguments = libclang_arguments(expanded.trace)
    key = ("guess", job.path, job.toolchain.cwd, arguments, sorted(job.enable))
    earlier = store and store.load(store.path(key))
    memory, was_clean, was_cautious = earlier or (None, True, False)
    if needs.has_extensions:  # They learn from passes before the last, which a guess does not have.
        memory = None
    # An importer may use any of a module's code, and any of its own may reach an imported site.
    is_whole = expanded.modules.is_importable or inherited.has_sites
    if is_whole:
        memory = None
    disguise = hide(expanded, needs.keywords, needs.has_extensions, is_whole)
    prepared: list[list[Lowering]] = []
    has_started = False
    outside, reporter = Outside(expanded), Reporter(origins)

    def start() -> list[Lowering]:
        features = (needs.has_extensions, needs.keywords)
        unit = Unit(origins, outside, is_gcc, *features, job.is_tolerant, legacies)
        started = [*([disguise(unit)] if disguise else []), *_start(unit, needs.found)]
        return [*started, *([ImportedSites(unit)] if inherited.has_sites else [])]

    def headers(offset: int) -> bytes:
        return stamps.fingerprint(*expanded.headers_before(offset))

    def prepare() -> None:
        if not has_started:  # The first parse is that of a guess, or of the leading headers.
            prepared.append(start())
        if not compiled.has_any("rendered"):  # Otherwise it may have all that is needed.
            load_usual_templates()
        origins.align(needs.keyword_offsets)
        if shortcuts:
            stamps.take(shortcuts.library_sources, started_ns)  # A command remembers them.
        meanwhile()

    def lowerings() -> list[Lowering]:
        nonlocal has_started
        has_started = True
        return prepared.pop() if prepared else start()

    def attempt(taken: Shortcuts | None) -> tuple[Settled, set[str]]:
        nonlocal reporter
        reporter = Reporter(origins)  # It remembers the mistakes that it has reported.
        imports, omitted = (taken.imports, taken.omitted) if taken else (None, [])
        is_sealed = bool(taken and taken.is_sealed)
        with closing(
            Session(arguments, store, headers, prepared_meanwhile, imports, imported, is_sealed)
        ) as session:
            if not (memory or needs.has_extensions or disguise or inheritance):
                session.prepare(*_first_leading_text(needs))
            found = settle(expanded, lowerings, session, reporter, memory, omitted, job.is_tolerant)
        return found, session.files_read

    prepared_meanwhile = Background(prepare)
    may_cut = job.takes_shortcuts and was_clean and not is_whole
    shortcuts = Shortcuts(job, needs, arguments) if may_cut else None
    is_cautious = False
    try:
        if shortcuts and was_cautious:
            shortcuts.be_cautious()
        settled, files_read = attempt(shortcuts)
        if shortcuts and not job.is_tolerant:
            is_cautious = needs.relevance.needs_caution(settled.resolutions)
        if shortcuts and is_cautious and settled.is_clean and not was_cautious:
            timings.note("checking with more of the text, since a site is not confirmed")
            shortcuts.be_cautious()
            memory = settled.memory
            settled, files_read = attempt(shortcuts)
        is_in_doubt = bool(settled.errors) or not (settled.is_clean or job.is_tolerant)
        is_in_doubt |= bool(shortcuts) and needs.relevance.may_hide_name_in(settled.plan)
    except LowerError:
        if not (shortcuts and shortcuts.were_taken):
            raise
        is_in_doubt = True
    # Only the whole text tells whether an error is real, and what it bears on.
    if is_in_doubt and shortcuts and shortcuts.were_taken:
        timings.note("reading the whole text, with no shortcut")
        settled, files_read = attempt(None)
    elif plans and shortcuts and settled.is_clean and not settled.errors:
        plans.save(settled.plan, settled.resolutions, reporter, outside, files_read, started_ns)
    if store and (own := own_stamps(started_ns)):
        is_clean = settled.is_clean or job.is_tolerant
        store.save(store.path(key), own, (settled.memory, is_clean, is_cautious))
    return Outcome(
        settled.plan, settled.resolutions, files_read, settled.errors, settled.probe, settled.legacy
    )


def _first_leading_text(needs: Needs) -> tuple[str, bool]:
    """That of the first probe for `declcall` alone, and whether it needs function bodies."""
    expanded, sites = needs.expanded, needs.keyword_offsets
    bodies = any(map(expanded.outline.follows_template_keyword, sites))
    return expanded.masked[: expanded.leading_end(sites[0])], bodies


def _start(unit: Unit, found: Sequence[Need]) -> list[Lowering]:
    """The extensions that are not enabled come first: their errors explain all others."""
    if unit.expanded.modules.is_importable:  # Its importers would not know what was lowered.
        found = [need._replace(is_enabled=need.feature is CORE) for need in found]
    started = [(need, need.start(unit)) for need in found]
    disabled = [Disabled(need.feature, each) for need, each in started if not need.is_enabled]
    return [*reversed(disabled), *(each for need, each in started if need.is_enabled)]
