"""What the last pass says of a routed call: its errors, or what it came to."""

from __future__ import annotations

from collections.abc import Iterator

from ..base.diagnostics import Diagnostic
from ..base.results import Resolution
from ..clang.findings import Key, Problem
from ..clang.messages import Kind, names_generated_code
from ..engine.attribution import Attribution
from ..engine.disagreements import Reliance
from ..engine.lookup import is_about
from ..engine.reports import Reporter, as_note, instantiation_notes
from ..engine.spelling import describe
from ..syntax.lexer import readable
from .bindings import Binding, Refusal
from .site import CallSite, Outcomes

UNRESOLVED = "cannot resolve this call: libclang rejects code that it depends on"


def errors(site: CallSite, attribution: Attribution, reporter: Reporter) -> Iterator[Diagnostic]:
    selection = site.selection
    for call, tentative, outcomes in site.tentative_calls if site.syntax else ():
        decision, use = site.decisions.get(tentative.key), site.uses.get(tentative.key)
        problems = attribution.of((call.number, "value"))
        own = [problem for problem in problems if use and is_about(problem, site.name, use)]
        notes = instantiation_notes(own[0]) if own else []
        if isinstance(decision, Refusal):
            if own or not (decision.is_soft and selection.lookup):
                yield reporter.error(call.start, decision.message, [*decision.notes, *notes])
        elif decision and selection.has_failed(tentative.key):
            cause = selection.obstacle(tentative.key) or _first_problem(outcomes)
            name = f"'{describe(decision.function)}'" if decision.function else "its function"
            message = f"cannot lower this call: C++23 has no way to reach {name} from here"
            yield reporter.error(call.start, message, [*as_note(cause, call.start), *notes])
        elif decision and (failed := outcomes.get("call") or outcomes.get(decision.form)):
            # In SFINAE, the site's own text has failed in silence.
            messages = [problem.message for problem in failed.problems[:1]]
            if same := next((p for p in problems if p.message in messages), None):
                yield reporter.error(call.start, _explained(decision, same), same.notes)
    if selection.lookup and selection.lookup.conflict and site.syntax:
        message = "cannot lower this call: with the same operand types, it goes two ways"
        yield reporter.error(site.calls[0].start, message)


def _first_problem(outcomes: Outcomes) -> Problem | None:
    tried = (outcomes[slot] for slot in ("value", "call") if slot in outcomes)
    problems = (problem for outcome in tried for problem in outcome.problems)
    return next((p for p in problems if not p.is_a(Kind.NO_ANSWER)), None)


def _explained(binding: Binding, problem: Problem) -> str:
    function = binding.function
    if binding.natural or function is None or function.replacement is None:
        return problem.message
    target = f"the target of '{function.name}', {function.replacement.target},"
    return f"{target} cannot take these arguments: {problem.message}"


def doubts(site: CallSite, attribution: Attribution, reporter: Reporter) -> Iterator[Diagnostic]:
    """Errors that any other error may have caused."""
    for call in site.calls if site.syntax or site.is_always_lowered else ():
        operands = range(len(call.nodes) * site.is_always_lowered)
        owners = [*((call.number, "operand", index) for index in operands), (call.number, "value")]
        if problem := next((p for owner in owners for p in attribution.of(owner)), None):
            message = UNRESOLVED if names_generated_code(problem.message) else problem.message
            yield reporter.error(call.start, message, problem.notes)


def reliances(site: CallSite) -> Iterator[Reliance]:
    call = site.calls[0]
    for key, binding in site.decisions.items() if site.syntax else ():
        if isinstance(binding, Binding):
            yield Reliance("call", call.start, call.end, binding.target, key, False)


def resolutions(site: CallSite, reporter: Reporter) -> Iterator[Resolution]:
    keys = dict.fromkeys(
        (tentative.key, tentative.is_instantiated) for _, tentative, _ in site.tentative_calls
    )
    for call in site.calls if site.syntax or site.is_always_lowered else ():
        head = (reporter.origins.location(call.start), site.feature, call.written)
        if not keys:
            yield Resolution(*head, None, None, None, "not instantiated")
        for key, is_instantiated in keys:
            binding = site.decisions.get(key)
            function = binding.function if isinstance(binding, Binding) else None
            yield Resolution(
                *head,
                readable(describe(function)) if function else None,
                reporter.location(function.declared_at) if function else None,
                readable(describe(function.pointer_type)) if function else None,
                _strategy(site, key, binding)
                if isinstance(binding, Binding)
                else "substitution failure",
                readable(", ".join(map(describe, key[1:]))) if is_instantiated else None,
            )


def _strategy(site: CallSite, key: Key, binding: Binding) -> str:
    expression = site.selection.expression(key)
    if expression is None or site.syntax is None or site.syntax.shape == "natural":
        return f"{binding.form} call"
    return ("look-up, " if site.selection.lookup else "") + expression.strategy
