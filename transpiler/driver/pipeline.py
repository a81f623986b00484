"""One translation unit, from the compiler's view of it to the lowered bytes."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from ..base import timings
from ..base.background import Background
from ..base.diagnostics import Diagnostic
from ..base.errors import LowerError
from ..base.macros import FEATURE_TEST
from ..base.results import Result
from ..base.workspace import WORKSPACE
from ..cache import stamps
from ..emit.header_names import is_header
from ..features.registry import CORE, EXTENSIONS
from ..modules.module_map import ModuleMap
from ..rewrite.plan import Plan
from ..source.expanded import Expanded
from ..source.origins import Origins
from ..source.standard import CXX17, CXX20, standard_of
from ..source.trace import Trace
from ..syntax.words import find_words
from ..toolchain.preprocessing import Preprocessing
from . import warm_up
from .job import Job, Outcome
from .kept_plans import KeptPlans
from .needs import Needs, find_needs, has_open_imports, has_open_modules

_IMPORT = rb"(?m)^[ \t]*(?:export[ \t]+)?import\b"


def lower_unit(job: Job, preprocessing: Preprocessing) -> Result:
    text = WORKSPACE.read(os.path.join(job.toolchain.cwd, job.path))
    # Other jobs of a build can use the processor, and an edit may leave the plan as it is.
    is_idle = not (job.is_launched or job.entry.is_outdated)
    needs_libclang = is_idle and b"declcall" in text and not _may_import(job, text)
    with timings.phase("load libclang" if needs_libclang else "load more of the tool"):
        for _ in warm_up.steps(needs_libclang):
            if not preprocessing.is_running:
                break
    with timings.phase("wait for the preprocessor"):
        preprocessing.finish()
    with timings.phase("read the preprocessed text"):
        trace = Trace(preprocessing.wait(), job.path, job.toolchain.cwd)
        needs = find_needs(trace, job.enable, has_open_modules(job.toolchain))
    expanded = needs.expanded
    origins = Origins(expanded)
    started_ns = preprocessing.started_ns
    gathered = Background(lambda: _evidence(job, expanded, started_ns))

    def meanwhile() -> None:
        warm_up.load_the_rest()  # The thread below outlasts the parse, and so must import nothing.
        gathered.start()

    outcome = resolved(job, origins, needs, started_ns, meanwhile)
    plan, resolutions, files_read = outcome[:3]
    is_changed = bool(plan.rewrites) or mentions_feature_test(trace)
    with timings.phase("lay out the output"):
        from ..emit.layouts import lay_out

        code, copies = lay_out(origins, plan, job.output_dir, job.is_launched)
    is_shipped = is_header(job.path) and not job.is_launched
    warnings = tuple(_open_sites(origins, plan)) if is_shipped else ()
    dependencies = (*trace.sources, *outcome.imported_files)
    result = Result(code, tuple(resolutions), dependencies, is_changed, tuple(copies), warnings)
    if found := gathered.result():
        more = stamps.take(files_read.difference(path for path, _ in found), started_ns)
        if more is not None and outcome.evidence is not None:
            job.entry.save(
                [*found, *more, *outcome.evidence], result.to_plain(), trace.preprocessed.answer
            )
    return result


def _evidence(job: Job, expanded: Expanded, started_ns: int) -> list[stamps.Stamp] | None:
    from .evidence import gather

    return gather(expanded, started_ns, job.store) if job.store else None


def _may_import(job: Job, text: bytes) -> bool:
    """A unit that does needs another libclang, and a process can load only one."""
    is_mapped = not ModuleMap(job.toolchain.module_flags, job.toolchain.cwd).is_empty
    return is_mapped or (b"import" in text and bool(re.search(_IMPORT, text)))


def resolved(
    job: Job, origins: Origins, needs: Needs, started_ns: int, meanwhile: Callable[[], None]
) -> Outcome:
    _refuse_disabled_keywords(origins, job.enable)
    expanded = origins.expanded
    is_modular = expanded.modules.start is not None
    if is_modular and (needs.has_sites or has_open_imports(job.toolchain, expanded)):
        with timings.phase("load the engine"):
            from .modular import resolve_modular

        with timings.phase("resolve the sites"):
            return resolve_modular(job, origins, needs, started_ns)
    if is_modular or not needs.found:
        return Outcome(Plan(is_probe=False), [], set())
    _refuse_old_standard(origins, needs)
    plans = KeptPlans.of(job, origins, needs)
    with timings.phase("look for an earlier plan"):
        if plans and (outcome := plans.load()):
            return outcome
    with timings.phase("load the engine"):
        from .analysis import analyze

    with timings.phase("resolve the sites"):
        return analyze(job, origins, needs, started_ns, meanwhile, plans=plans)


def mentions_feature_test(trace: Trace) -> bool:
    return any(FEATURE_TEST[0] in source.text for source in trace.sources.values())


def _open_sites(origins: Origins, plan: Plan) -> Iterator[Diagnostic]:
    message = (
        "this site is in a template, and the lowered header answers it only for the "
        "instantiations that the header itself makes; if it depends on no template parameter, "
        "move it out of the template, or else ship the header as it is for its users to lower"
    )
    for offset in sorted(plan.looked_up):
        yield replace(origins.diagnostic(offset, message), notes=(), severity="warning")


def _refuse_disabled_keywords(origins: Origins, enable: frozenset[str]) -> None:
    for feature in (each for each in EXTENSIONS if each.keywords and each.name not in enable):
        for word in find_words(origins.expanded.text, "|".join(feature.keywords)):
            message = f"this older spelling of declcall needs --enable {feature.name}"
            raise LowerError(origins.diagnostic(word.start(), message))


def _refuse_old_standard(origins: Origins, needs: Needs) -> None:
    trace = origins.expanded.trace
    year = standard_of(trace)
    given = f"and this file is compiled as C++{year % 100:02}"
    extensions = (need.feature.name for need in needs.found if need.feature is not CORE)
    if year < CXX20 and (name := next(extensions, None)):
        message = f"--enable {name} needs -std=c++20 or later, {given}"
        raise LowerError(trace.main.source.diagnostic(message, 1, 1))
    if year < CXX17:
        for word in find_words(origins.expanded.text, "|".join(needs.keywords)):
            message = f"declcall needs -std=c++17 or later, {given}"
            raise LowerError(origins.diagnostic(word.start(), message))
