"""Probes with the answers so far, until a pass changes nothing. That pass is the check."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Protocol

from ..diagnostics import Diagnostic, LowerError
from ..edits.plan import Header, Plan, Rewrite, in_their_namespaces
from ..edits.rendering import Rendering
from ..resources import runtime_header
from ..results import Resolution
from ..semantics.findings import Findings, Place
from ..semantics.session import Probe, Session
from ..unit.expanded import Expanded
from .attempts import Blame
from .reports import Reporter

MAX_PASSES = 128


class Feature(Protocol):
    """A piece of new syntax. All features share one probe."""

    def contribute(self, plan: Plan) -> None:
        """Adds what it knows so far to the probe, or in the end to the output."""

    def learn(self, findings: Findings, blame: Blame) -> None: ...

    def prune(self) -> None:
        """Drops what the last pass had no use for."""

    def errors(self, reporter: Reporter) -> Iterable[Diagnostic]: ...

    def doubts(self, reporter: Reporter) -> Iterable[Diagnostic]:
        """Errors that are reported only if there is no other."""

    def resolutions(self, reporter: Reporter) -> Iterable[Resolution]: ...


def settle(
    expanded: Expanded, features: Sequence[Feature], session: Session, reporter: Reporter
) -> Plan:
    """The plan of the output. Raises the errors of the last pass."""
    previous: Probe | None = None
    for _ in range(MAX_PASSES + 1):
        probe = _probe(expanded, features)
        if previous and probe[:3] == previous[:3]:
            for feature in features:
                feature.prune()
            probe = _probe(expanded, features)
            if probe[:3] == previous[:3]:
                break
        findings = session.analyze(probe)
        if fatal := next((problem for problem in findings.problems if problem.is_fatal), None):
            raise LowerError(reporter.of_problem(fatal))
        blame = Blame(findings)
        for feature in features:
            feature.learn(findings, blame)
        previous = probe
    else:
        raise LowerError(_unsettled(probe, _probe(expanded, features), reporter))
    errors = [error for feature in features for error in feature.errors(reporter)]
    errors = errors or [doubt for feature in features for doubt in feature.doubts(reporter)]
    if errors:
        raise LowerError(*sorted(dict.fromkeys(errors), key=_position))
    return _plan(expanded, features, is_probe=False)


def _plan(expanded: Expanded, features: Sequence[Feature], is_probe: bool) -> Plan:
    plan = Plan(is_probe)
    for feature in features:
        feature.contribute(plan)
    plan.rewrites += plan.support_rewrites(expanded.outline if plan.needs_outline else None)
    return plan


def _probe(expanded: Expanded, features: Sequence[Feature]) -> Probe:
    plan = _plan(expanded, features, is_probe=True)
    first_change = min((rewrite.start for rewrite in plan.rewrites), default=len(expanded.text))
    cut = expanded.leading_end(first_change)
    headers = "".join(runtime_header(header.name) for header in (Header("probe"), *plan.headers))
    start = expanded.starts[expanded.index_at(max(cut - 1, 0)) + 1]  # past the hiding of macros
    preface = Rewrite(start, start, [headers, *in_their_namespaces(plan.preface)])
    rendering = Rendering(expanded.text, [preface, *plan.rewrites])

    def place(position: int) -> Place:
        offset, chunk = rendering.origin(cut + position)
        return Place(offset, None, chunk.owner, chunk.is_generated)

    return Probe(rendering.text[:cut], rendering.text[cut:], plan.needs_bodies, place)


def _unsettled(old: Probe, new: Probe, reporter: Reporter) -> Diagnostic:
    pairs = zip(old.rest, new.rest, strict=False)
    position = next((i for i, (a, b) in enumerate(pairs) if a != b), 0)
    message = (
        f"the sites here have not settled after {MAX_PASSES} passes, the limit: each answer leads "
        "to another site or instantiation; break the chain, or give one link an explicit type"
    )
    return reporter.error(new.place(position).offset or 0, message)


def _position(error: Diagnostic) -> tuple[str, int, int]:
    where = error.location
    return (where.file, where.line, where.column) if where else ("", 0, 0)
