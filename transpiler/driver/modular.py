"""Resolves a unit that declares or imports a module."""

from __future__ import annotations

import tempfile
from contextlib import ExitStack

from ..base.errors import LowerError
from ..cache.store import Store
from ..rewrite.plan import Plan
from ..source.origins import Origins
from .analysis import analyze
from .imports import Shadows
from .job import Job, Outcome
from .needs import Needs, has_open_imports


def resolve_modular(job: Job, origins: Origins, needs: Needs, started_ns: int) -> Outcome:
    modules = origins.expanded.modules
    if job.is_tolerant:
        message = "a file that declares or imports a module is lowered only to be compiled"
        raise LowerError(origins.diagnostic(modules.start or 0, message))
    if modules.purview is not None and not job.is_launched:
        message = "a file that declares a module is lowered only by declcall-launch"
        raise LowerError(origins.diagnostic(modules.purview, message))
    with ExitStack() as stack:
        store = job.store or Store(
            stack.enter_context(tempfile.TemporaryDirectory(prefix="declcall-"))
        )
        imports = Shadows(job, origins, store, started_ns, _resolve)
        outcome = _resolve(job, origins, needs, started_ns, imports)
    return outcome._replace(evidence=imports.evidence, imported_files=tuple(imports.sources))


def _resolve(
    job: Job, origins: Origins, needs: Needs, started_ns: int, imports: Shadows
) -> Outcome:
    nothing = Outcome(Plan(is_probe=False), [], set())
    if not (needs.has_sites or has_open_imports(job.toolchain, origins.expanded)):
        return nothing
    inheritance = imports.of(job.toolchain, origins)
    if not (needs.has_sites or inheritance.has_sites):
        return nothing
    return analyze(job, origins, needs, started_ns, lambda: None, inheritance)
