"""The errors of a site, once the passes have ended."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ...base.diagnostics import Diagnostic
from ...engine.attribution import Attribution
from ...engine.lookup import Lookup
from ...engine.reports import Reporter, as_note, instantiation_notes
from ...engine.search import State
from ...rewrite.plan import Owner
from . import messages
from .occurrence import Occurrence

if TYPE_CHECKING:
    from .site import DeclcallSite


def errors_of(
    site: DeclcallSite, attribution: Attribution, reporter: Reporter
) -> Iterator[Diagnostic]:
    lookup = site.selection.lookup
    for each in site.occurrences:
        if problems := each.errors(attribution):
            for problem in {tuple(instantiation_notes(p)): p for p in problems[::-1]}.values():
                yield reporter.error(each.start, problem.message, problem.notes)
        elif lookup and site.observations:
            yield from _lookup_errors(site, each, lookup, attribution, reporter)
        elif site.observations and site.state in (State.UNSEEN, State.REFUSED):
            yield reporter.error(each.start, messages.ill_formed(site.observations[0].target))


def _lookup_errors(
    site: DeclcallSite,
    occurrence: Occurrence,
    lookup: Lookup,
    attribution: Attribution,
    reporter: Reporter,
) -> Iterator[Diagnostic]:
    start = occurrence.start
    if lookup.conflict:
        yield reporter.error(start, messages.conflict(*lookup.conflict))
    if any(observation.key is None for observation in site.observations):
        yield reporter.error(start, messages.NO_KEY)
    problems = attribution.of(Owner(occurrence.number, "value"))
    is_explained = False
    for answer in lookup.answers.values():
        problem = next((p for p in problems if lookup.is_missing(answer.use, p)), None)
        notes = instantiation_notes(problem) if problem else []
        if answer.state is State.REFUSED:
            message = messages.unwritable(answer.observation.target)
            notes = [*as_note(answer.obstacle, start), *notes]
        elif answer.goal is None and problem:  # Otherwise it was a substitution failure.
            message = messages.ill_formed(answer.observation.target)
        else:
            continue
        is_explained = True
        yield reporter.error(start, message, notes)
    ill_formed = (each.observation for each in lookup.answers.values() if each.goal is None)
    if problems and not is_explained and (first := next(ill_formed, None)):
        notes = instantiation_notes(problems[0])
        yield reporter.error(start, messages.ill_formed(first.target), notes)


def doubts_of(
    site: DeclcallSite, attribution: Attribution, reporter: Reporter
) -> Iterator[Diagnostic]:
    if site.is_reached_unseen(attribution):
        foreign = [p for p in attribution.problems if not p.place.is_generated]
        earlier = [p for p in foreign if (p.place.offset or 0) <= site.first.end]
        cause, start = next(reversed(earlier or foreign), None), site.first.start
        yield reporter.error(start, messages.UNRESOLVED, as_note(cause, start))
