"""One translation unit, from the compiler's view of it to the lowered bytes."""

from __future__ import annotations

import os
import re
from contextlib import closing
from typing import NamedTuple

from .cache import evidence, stamps
from .cache.lowered import Entry
from .cache.store import Store
from .diagnostics import LowerError
from .edits.plan import Plan
from .emit.assembly import assemble
from .extensions import FEATURE_TEST
from .results import Resolution, Result
from .syntax.sites import Site, find_sites, find_words
from .toolchain import Preprocessing, Toolchain
from .unit.expanded import Expanded
from .unit.origins import Origins
from .unit.trace import Trace

_MAX_RENDERINGS = 4096


class Job(NamedTuple):
    toolchain: Toolchain
    path: str
    enable: frozenset[str]
    output_dir: str | None
    store: Store | None
    entry: Entry | None


class _Lowered(NamedTuple):
    plan: Plan
    resolutions: list[Resolution]
    files_read: set[str]


def lower_unit(job: Job, preprocessing: Preprocessing) -> Result:
    with open(os.path.join(job.toolchain.cwd, job.path), "rb") as file:
        if b"declcall" in file.read():
            _load_lowering()
    trace = Trace(preprocessing.wait(), job.path, job.toolchain.cwd)
    expanded = Expanded(trace, set(trace.mentions(r"declcall\s*\(")))
    origins = Origins(expanded)
    lowered = _Lowered(Plan(is_probe=False), [], set())
    if sites := list(find_sites(expanded.text)):
        _refuse_early(origins, sites)
        lowered = _lower(job, origins, sites, preprocessing.started_ns)
    code = assemble(origins, lowered.plan, job.output_dir)
    is_changed = bool(lowered.plan.rewrites) or any(
        FEATURE_TEST[0] in source.text for source in trace.sources.values()
    )
    result = Result(code, tuple(lowered.resolutions), tuple(trace.sources), is_changed)
    if job.entry and (
        found := evidence.gather(expanded, lowered.files_read, preprocessing.started_ns)
    ):
        job.entry.save(found, result.to_plain())
    return result


def _load_lowering() -> None:
    """A file with no sites never pays for this, and one with sites does while its compiler runs."""
    from .lowering import declcall, fixed_point  # noqa: F401
    from .semantics.library import library

    library()


def _lower(job: Job, origins: Origins, sites: list[Site], started_ns: int) -> _Lowered:
    from .lowering.attempts import Unit
    from .lowering.declcall import Declcall
    from .lowering.fixed_point import Feature, settle
    from .lowering.generate import RENDERED
    from .lowering.reports import Reporter
    from .semantics.session import Session

    expanded = origins.expanded
    preprocessed = expanded.trace.preprocessed
    is_gcc = preprocessed.family == "gcc"
    unit = Unit(expanded, is_gcc, any(flag.startswith("-flto") for flag in job.toolchain.flags))

    def headers(offset: int) -> bytes:
        return stamps.fingerprint(expanded.headers_before(offset).encode())

    def features() -> list[Feature]:
        return [Declcall(unit, sites)]

    # Clang gives library builtins such as abs a type of its own, where GCC takes the header's.
    arguments = [*preprocessed.clang_arguments, *["-fno-builtin"] * is_gcc]
    store = job.store
    entry = (
        store.path("guess", job.path, job.toolchain.cwd, arguments, sorted(job.enable))
        if store
        else ""
    )
    memory, renderings = (store and store.load(entry)) or (None, {})
    RENDERED.update(renderings)
    with closing(Session(arguments, store, headers)) as session:
        settled = settle(expanded, features, session, Reporter(origins), memory)
    if store and (own := stamps.take(evidence.own_files(), started_ns)):
        store.save(entry, own, (settled.memory, dict(list(RENDERED.items())[-_MAX_RENDERINGS:])))
    return _Lowered(settled.plan, settled.resolutions, session.files_read)


def _refuse_early(origins: Origins, sites: list[Site]) -> None:
    """What libclang should not be given."""
    text = origins.expanded.text
    for word in find_words(text, "module|import"):
        line = text[text.rfind("\n", 0, word.start()) + 1 : text.find("\n", word.start())]
        if re.fullmatch(r'\s*(export\s+)?(module|import)\b\s*([\w.:]*|<.*>|".*")\s*;\s*', line):
            message = "a file that declares or imports a module cannot be lowered"
            raise LowerError(origins.diagnostic(word.start(), message))
    if deep := next((site for site in sites if "nested" in (site.problem or "")), None):
        raise LowerError(origins.diagnostic(deep.start, deep.problem or ""))
