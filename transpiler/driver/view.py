"""A unit as a tool that reads source is to see it. Errors do not stop this: they come along."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from ..base.diagnostics import Diagnostic, Location
from ..base.errors import LowerError
from ..base.macros import FEATURE_TEST
from ..base.results import Resolution
from ..cache.store import Store
from ..emit.views import Views
from ..engine.probing import PENDING
from ..rewrite.file_view import FileView
from ..source.origins import Origins
from ..source.trace import Trace
from ..toolchain.compiler import Toolchain
from ..toolchain.preprocessing import Preprocessing
from .entry import Entry
from .job import Job
from .needs import find_needs
from .pipeline import mentions_feature_test, resolved


@dataclass
class View:
    """Files are named by their real paths, and only those that had to change are in `files`.

    Clang must read the `preface` first, and have `__cpp_declcall` defined if the unit `is_changed`.
    """

    files: dict[str, FileView] = field(default_factory=dict)
    preface: bytes = b""
    is_changed: bool = False
    errors: list[Diagnostic] = field(default_factory=list)
    sites: list[Resolution] = field(default_factory=list)
    # The project's own files in the unit, as the compiler spelled them.
    sources: list[str] = field(default_factory=list)


def view_of(
    toolchain: Toolchain,
    path: str,
    enable: Iterable[str],
    store: Store | None,
    preprocessing: Preprocessing | None = None,
) -> View:
    """`preprocessing` is given where the compiler must see unsaved text."""
    cwd, view = toolchain.cwd, View()
    entry = Entry(None, path, toolchain.command, toolchain.flags, enable, cwd, None)
    job = Job(toolchain, path, frozenset(enable), None, False, store, entry, is_tolerant=True)
    try:
        with preprocessing or toolchain.start_preprocessing(path, ["=".join(FEATURE_TEST)]) as run:
            trace = Trace(run.wait(), path, cwd)
        view.sources = [each.source.path for each in trace.main.project_files()]
        needs = find_needs(trace, job.enable)
        origins = Origins(needs.expanded)
        view.is_changed = bool(needs.found) or mentions_feature_test(trace)
        outcome = resolved(job, origins, needs, run.started_ns, lambda: None)
        view.errors = list(outcome.errors)
        # A malformed site stays as it is written, so that its operand can be completed.
        outcome.plan.rewrites = [r for r in outcome.plan.rewrites if r.pieces != [PENDING]]
        if outcome.plan.rewrites:
            views = Views(origins, outcome.plan)
            files = views.files().items()
            view.files = {os.path.realpath(name): each for name, each in files if each.is_changed}
            view.preface = views.preface()
        view.sites = [_site_with_real_paths(each, cwd) for each in outcome.resolutions]
    except LowerError as error:
        view.errors += error.diagnostics
    view.errors = [_with_real_paths(each, cwd) for each in view.errors]
    return view


def _real(location: Location, cwd: str) -> Location:
    return replace(location, file=os.path.realpath(os.path.join(cwd, location.file)))


def _site_with_real_paths(site: Resolution, cwd: str) -> Resolution:
    declared_at = site.declared_at and _real(site.declared_at, cwd)
    return replace(site, location=_real(site.location, cwd), declared_at=declared_at)


def _with_real_paths(error: Diagnostic, cwd: str) -> Diagnostic:
    notes = tuple(_with_real_paths(note, cwd) for note in error.notes)
    return replace(error, location=error.location and _real(error.location, cwd), notes=notes)
