"""Lowers a unit for a tool that reads source. Errors do not stop this."""

from __future__ import annotations

import functools
import os
from collections.abc import Iterable
from dataclasses import replace

from ..base.diagnostics import Diagnostic, Location
from ..base.errors import LowerError
from ..base.macros import FEATURE_TEST
from ..base.results import Resolution
from ..cache.store import Store
from ..emit.views import Views
from ..engine.probing import PENDING
from ..rewrite.unit_view import View as View
from ..source.libraries import belongs_to_toolchain
from ..source.origins import Origins
from ..source.trace import Trace
from ..toolchain.compiler import Toolchain
from ..toolchain.header_search import HeaderSearch
from ..toolchain.preprocessing import Preprocessing
from . import plain_file
from .api import search_list
from .entry import Entry
from .job import Job
from .needs import find_needs
from .pipeline import mentions_feature_test, resolved

_search_list = functools.cache(search_list)


def plain_view(toolchain: Toolchain, path: str) -> View | None:
    """For a unit that can be seen to have nothing to lower without preprocessing it."""
    text, cwd = plain_file.read(os.path.join(toolchain.cwd, path)), toolchain.cwd
    found = None if text is None else _search_list(toolchain)
    passed = (
        text and found and plain_file.pass_on(path, text, cwd, HeaderSearch(cwd, *found[1]), None)
    )
    if not passed:
        return None
    sources = (os.path.join(cwd, name) for name in passed[1])
    return View(sources=[each for each in sources if not belongs_to_toolchain(each)])


def view_of(
    toolchain: Toolchain,
    path: str,
    enable: Iterable[str],
    store: Store | None,
    preprocessing: Preprocessing | None = None,
    takes_shortcuts: bool = True,
) -> View:
    """`preprocessing` is given where the compiler must see unsaved text."""
    cwd, view = toolchain.cwd, View()
    entry = Entry(None, path, toolchain.command, toolchain.flags, enable, cwd, None)
    job = Job(
        toolchain,
        path,
        frozenset(enable),
        None,
        False,
        store,
        entry,
        takes_shortcuts,
        is_tolerant=True,
    )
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
