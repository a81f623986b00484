"""What the last pass says of a routed call: its errors, or what it came to."""

from __future__ import annotations

from collections.abc import Iterator

from ..base.diagnostics import Diagnostic
from ..base.results import Resolution
from ..clang.findings import Key, Problem
from ..clang.messages import Kind, names_generated_code
from ..engine.attribution import Blame
from ..engine.disagreements import Reliance
from ..engine.lookup import is_about
from ..engine.reports import Reporter, as_note, instantiation_notes
from ..engine.spelling import describe
from ..syntax.lexer import readable
from .bindings import Refusal, Route
from .site import Outcomes, Router

UNRESOLVED = "cannot resolve this call: libclang rejects code that it depends on"


def errors(router: Router, blame: Blame, reporter: Reporter) -> Iterator[Diagnostic]:
    choice = router.choice
    for call, trial, outcomes in router.trials if router.mode else ():
        decision, use = router.decisions.get(trial.key), router.uses.get(trial.key)
        problems = blame.of((call.number, "value"))
        own = [problem for problem in problems if use and is_about(problem, router.name, use)]
        notes = instantiation_notes(own[0]) if own else []
        if isinstance(decision, Refusal):
            if own or not (decision.is_soft and choice.lookup):
                yield reporter.error(call.start, decision.message, [*decision.notes, *notes])
        elif decision and choice.has_failed(trial.key):
            cause = choice.obstacle(trial.key) or _first_problem(outcomes)
            name = f"'{describe(decision.function)}'" if decision.function else "its function"
            message = f"cannot lower this call: C++23 has no way to reach {name} from here"
            yield reporter.error(call.start, message, [*as_note(cause, call.start), *notes])
        elif decision and (failed := outcomes.get("call") or outcomes.get(decision.form)):
            # In SFINAE, the site's own text has failed in silence.
            messages = [problem.message for problem in failed.problems[:1]]
            if same := next((p for p in problems if p.message in messages), None):
                yield reporter.error(call.start, _explained(decision, same), same.notes)
    if choice.lookup and choice.lookup.conflict and router.mode:
        message = "cannot lower this call: with the same operand types, it goes two ways"
        yield reporter.error(router.calls[0].start, message)


def _first_problem(outcomes: Outcomes) -> Problem | None:
    tried = (outcomes[slot] for slot in ("value", "call") if slot in outcomes)
    problems = (problem for outcome in tried for problem in outcome.problems)
    return next((p for p in problems if not p.is_a(Kind.NO_ANSWER)), None)


def _explained(route: Route, problem: Problem) -> str:
    function = route.function
    if route.natural or function is None or function.replacement is None:
        return problem.message
    target = f"the target of '{function.name}', {function.replacement.target},"
    return f"{target} cannot take these arguments: {problem.message}"


def doubts(router: Router, blame: Blame, reporter: Reporter) -> Iterator[Diagnostic]:
    """Errors that any other error may have caused."""
    for call in router.calls if router.mode or router.is_always_lowered else ():
        operands = range(len(call.nodes) * router.is_always_lowered)
        owners = [*((call.number, "operand", index) for index in operands), (call.number, "value")]
        if problem := next((p for owner in owners for p in blame.of(owner)), None):
            message = UNRESOLVED if names_generated_code(problem.message) else problem.message
            yield reporter.error(call.start, message, problem.notes)


def reliances(router: Router) -> Iterator[Reliance]:
    call = router.calls[0]
    for key, route in router.decisions.items() if router.mode else ():
        if isinstance(route, Route):
            yield Reliance("call", call.start, call.end, route.target, key, False)


def resolutions(router: Router, reporter: Reporter) -> Iterator[Resolution]:
    keys = dict.fromkeys((trial.key, trial.is_instantiated) for _, trial, _ in router.trials)
    for call in router.calls if router.mode or router.is_always_lowered else ():
        site = (reporter.origins.location(call.start), router.feature, call.written)
        if not keys:
            yield Resolution(*site, None, None, None, "not instantiated")
        for key, is_instantiated in keys:
            route = router.decisions.get(key)
            function = route.function if isinstance(route, Route) else None
            yield Resolution(
                *site,
                readable(describe(function)) if function else None,
                reporter.location(function.declared_at) if function else None,
                readable(describe(function.pointer_type)) if function else None,
                _strategy(router, key, route)
                if isinstance(route, Route)
                else "substitution failure",
                readable(", ".join(map(describe, key[1:]))) if is_instantiated else None,
            )


def _strategy(router: Router, key: Key, route: Route) -> str:
    expression = router.choice.expression(key)
    if expression is None or router.mode is None or router.mode.shape == "natural":
        return f"{route.form} call"
    return "look-up, " * bool(router.choice.lookup) + expression.strategy
