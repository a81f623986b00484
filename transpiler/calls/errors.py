"""Why a call is refused, by the last pass."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from ..base.diagnostics import Diagnostic
from ..clang.findings import Problem
from ..clang.messages import Kind, names_generated_code
from ..engine.attribution import Attribution
from ..engine.reports import Reporter, as_note, instantiation_notes
from ..engine.search import State
from ..engine.site import Site
from ..engine.spelling import describe
from ..rewrite.plan import Owner
from .bindings import Binding, Refusal

if TYPE_CHECKING:
    from .site import CallSite, Outcomes

UNRESOLVED = "cannot resolve this call: libclang rejects code that it depends on"


def has_failed(site: Site[Any], attribution: Attribution) -> bool:
    """Whether some instantiation cannot have the site's syntax. No spelling mends a move."""
    answers = site.selection.lookup.answers.values() if site.selection.lookup else ()
    owners = (Owner(site.first.number, "value"), *(each.declaration for each in answers))
    problems = [problem for owner in owners if owner for problem in attribution.of(owner)]
    problems += filter(None, (search.obstacle for search in site.selection.searches))
    return site.state is State.REFUSED or any(p.is_a(Kind.OBSERVED_MOVE) for p in problems)


def errors(site: CallSite, attribution: Attribution, reporter: Reporter) -> Iterator[Diagnostic]:
    lookup = site.selection.lookup
    for call, tentative, outcomes in site.instances if site.syntax else ():
        decision, use = site.decisions.get(tentative.key), site.first_uses.get(tentative.key)
        answer = lookup.answers.get(tentative.key) if lookup else None
        problems = attribution.of(Owner(call.number, "value"))
        own = [each for each in problems if lookup and use and lookup.is_missing(use, each)]
        notes = instantiation_notes(own[0]) if own else []
        if isinstance(decision, Refusal):
            if own or not (decision.is_soft and lookup):
                yield reporter.error(call.start, decision.message, [*decision.notes, *notes])
        elif decision and answer and answer.state is State.REFUSED:
            cause = answer.obstacle or _first_problem(outcomes)
            name = f"'{describe(decision.function)}'" if decision.function else "its function"
            message = (
                f"cannot lower this call: C++23 has no way to reach {name} from here without "
                "changing when an operand is evaluated, moved or destroyed; name the object, "
                "pass every argument, or call the function directly"
            )
            yield reporter.error(call.start, message, [*as_note(cause, call.start), *notes])
        elif decision and (failed := outcomes.get("call") or outcomes.get(decision.form)):
            # In SFINAE, the site's own text has failed in silence.
            messages = [problem.message for problem in failed.problems[:1]]
            if same := next((p for p in problems if p.message in messages), None):
                yield reporter.error(call.start, _explained(decision, same), same.notes)
    if lookup and lookup.conflict and site.syntax:
        message = "cannot lower this call: with the same operand types, it goes two ways"
        yield reporter.error(site.first.start, message)


def _first_problem(outcomes: Outcomes) -> Problem | None:
    tried = (outcomes[slot] for slot in ("value", "call") if slot in outcomes)
    problems = (problem for outcome in tried for problem in outcome.problems)
    return next((p for p in problems if not p.is_a(Kind.NO_ANSWER)), None)


def _explained(binding: Binding, problem: Problem) -> str:
    function = binding.function
    if binding.natural or function is None or function.redirection is None:
        return problem.message
    target = f"the target of '{function.name}', {function.redirection.target},"
    return f"{target} cannot take these arguments: {problem.message}"


def doubts(site: CallSite, attribution: Attribution, reporter: Reporter) -> Iterator[Diagnostic]:
    for call in site.occurrences if site.is_lowered else ():
        indices = range(len(call.nodes) if site.is_always_lowered else 0)
        owners = [*(Owner(call.number, "operand", i) for i in indices), Owner(call.number, "value")]
        if problem := next((p for owner in owners for p in attribution.of(owner)), None):
            message = UNRESOLVED if names_generated_code(problem.message) else problem.message
            yield reporter.error(call.start, message, problem.notes)
