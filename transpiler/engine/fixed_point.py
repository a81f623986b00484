"""Probes with the answers so far, until a pass changes nothing. That pass is the check."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from ..base.diagnostics import Diagnostic
from ..base.errors import LowerError
from ..base.results import Resolution
from ..clang.findings import Findings, Place
from ..clang.messages import Kind
from ..clang.probe import Leading, Probe
from ..clang.session import Session
from ..rewrite.numbering import numbered
from ..rewrite.plan import Plan, Rewrite
from ..rewrite.rendering import chunks_of, without
from ..rewrite.runtime import runtime_for
from ..rewrite.source_map import Chunk, SourceMap
from ..source.excerpt import Stretch
from ..source.expanded import Expanded
from ..syntax.module_directives import primary_name
from . import guess
from .attribution import Attribution
from .disagreements import Disagreements
from .legacy import Legacy
from .lowered_headers import runtime_in
from .reports import Reporter

if TYPE_CHECKING:
    from .lowering import Lowering

MAX_PASSES = 128
# How many times one stretch of the user's text may stand in a probe.
MAX_COPIES = 4_500


class Settled(NamedTuple):
    """`memory` lets a later run on much the same text guess its last probe.

    The result `is_clean` if libclang found no error outside of the sites.
    """

    plan: Plan
    resolutions: list[Resolution]
    memory: tuple[Any, ...]
    is_clean: bool
    errors: list[Diagnostic]
    # For a unit that others can import: its last probe, and what they must know.
    probe: SourceMap | None
    legacy: Legacy | None


class _Pass(NamedTuple):
    """`whole` are the chunks of the `rendering`, with the code that it leaves out."""

    whole: list[Chunk]
    rendering: SourceMap
    probe: Probe

    def equals(self, other: _Pass | None) -> bool:
        return other is not None and self._content == other._content

    @property
    def _content(self) -> tuple[object, ...]:
        return self.probe.leading.text, self.probe.rest, self.probe.bodies, self.probe.inspected


def settle(
    expanded: Expanded,
    start_lowerings: Callable[[], Sequence[Lowering]],
    session: Session,
    reporter: Reporter,
    memory: tuple[Any, ...] | None,
    omitted: Sequence[Stretch] = (),
    is_tolerant: bool = False,
) -> Settled:
    """Raises the errors of the last pass, unless it `is_tolerant`. No probe has the `omitted`."""
    last = None
    if memory and (chunks := guess.carried_over(memory[0], expanded.masked)):
        guessed = _pass(expanded, chunks, omitted, memory[1])
        findings = session.analyze(guessed.probe)
        places = (
            p for each in findings.problems for p in (each.place, *(n.place for n in each.notes))
        )
        if not any(place.owner for place in places):
            lowerings = start_lowerings()
            last, _ = _iterate(expanded, lowerings, lambda _: findings, reporter, omitted)
        last = last if guessed.equals(last) else None
    if last is None:
        lowerings = start_lowerings()
        last, findings = _iterate(expanded, lowerings, session.analyze, reporter, omitted)
    errors = [error for lowering in lowerings for error in lowering.errors(reporter)]
    errors = errors or [doubt for lowering in lowerings for doubt in lowering.doubts(reporter)]
    reliances = [each for lowering in lowerings for each in lowering.reliances()]
    errors = errors or [*Disagreements(expanded, findings.problems).errors(reliances, reporter)]
    errors = reporter.presentable(errors, findings.problems)
    for lowering in lowerings:
        errors = lowering.amended(errors, reliances, reporter)
    if errors and not is_tolerant:
        raise LowerError(*errors)
    plan = _plan(expanded, lowerings, is_probe=False)
    # The tentative calls of an extension would be errors in a module file.
    enabled = [each for each in lowerings if each.is_enabled]
    is_importable = expanded.modules.is_importable
    return Settled(
        plan,
        [each for lowering in lowerings[::-1] for each in lowering.resolutions(reporter)],
        (guess.remembered(expanded.masked, last.whole), last.probe.bodies),
        all(problem.place.owner for problem in findings.problems),
        errors,
        whole_probe(expanded, enabled) if is_importable else None,
        _legacy(expanded, enabled, plan) if is_importable else None,
    )


def whole_probe(expanded: Expanded, lowerings: Sequence[Lowering]) -> SourceMap:
    return _next_pass(expanded, lowerings, ()).rendering


def _legacy(expanded: Expanded, lowerings: Sequence[Lowering], output: Plan) -> Legacy:
    probe, purview = _plan(expanded, lowerings, is_probe=True), expanded.modules.purview or 0
    legacy = Legacy([], [], probe.declarations(purview), output.declarations(purview))
    for lowering in lowerings:
        lowering.bequeath(legacy)
    return legacy


def module_rewrites(expanded: Expanded, is_probe: bool) -> list[Rewrite]:
    """The runtime stands in the global module fragment, so `module;` moves ahead of it."""
    modules = expanded.modules
    opening = [Rewrite(0, 0, ["module;\n"])] if modules.name and is_probe else []
    return [*opening, Rewrite(*modules.fragment, ())] if modules.fragment else opening


def _iterate(
    expanded: Expanded,
    lowerings: Sequence[Lowering],
    analyze: Callable[[Probe], Findings],
    reporter: Reporter,
    omitted: Sequence[Stretch],
) -> tuple[_Pass, Findings]:
    previous, current = None, _next_pass(expanded, lowerings, omitted)
    for _ in range(MAX_PASSES):
        if not current.equals(previous):
            _refuse_blowup(current.rendering, reporter)
            findings = analyze(current.probe)
        if fatal := next((problem for problem in findings.problems if problem.is_fatal), None):
            if not any(lowering.stop_speculating() for lowering in lowerings):
                raise LowerError(reporter.of_problem(fatal))
            previous, current = current, _next_pass(expanded, lowerings, omitted)
            continue
        attribution = Attribution(findings)
        for lowering in lowerings:
            lowering.learn(findings, attribution)
        previous, current = current, _next_pass(expanded, lowerings, omitted)
        if current.equals(previous) and not attribution.rejections:
            if any([lowering.prune() for lowering in lowerings]):  # noqa: C419 (each must prune)
                current = _next_pass(expanded, lowerings, omitted)
            if current.equals(previous):
                return current, findings
    assert previous
    written = (problem for problem in findings.problems if problem.place.owner is None)
    if broken := next((p for p in written if p.is_a(Kind.EXPECTED)), None):
        raise LowerError(reporter.of_problem(broken))  # Clang recovers anew in each pass.
    raise LowerError(_unsettled(previous.probe, current.probe, reporter))


def _plan(expanded: Expanded, lowerings: Sequence[Lowering], is_probe: bool) -> Plan:
    plan = Plan(is_probe)
    if own := primary_name(expanded.modules.name):
        legacies = (pair for each in lowerings[:1] for pair in each.unit.legacies.items())
        kin = (each for name, each in legacies if primary_name(name) == own)
        plan.provided = frozenset(
            x for each in kin for x in (each.probed if is_probe else each.declared)
        )
    for lowering in lowerings:
        lowering.contribute(plan)
    plan.place_supports(expanded.outline)
    if plan.rewrites and not is_probe:
        plan.rewrites += module_rewrites(expanded, is_probe)
    return plan


def _next_pass(
    expanded: Expanded, lowerings: Sequence[Lowering], omitted: Sequence[Stretch]
) -> _Pass:
    plan = _plan(expanded, lowerings, is_probe=True)
    changes = (*plan.inspected, *(rewrite.start for rewrite in plan.rewrites))
    first_change = min(changes, default=len(expanded.text))
    cut = expanded.leading_end(first_change)
    headers = runtime_for(plan.generated_text(), "probe", plan.runtime_folders)
    start = expanded.starts[expanded.index_at(max(cut - 1, 0)) + 1]  # past the hiding of macros
    guards, after = runtime_in(expanded, first_change)
    start, headers = max(start, after), guards + headers
    preface = Rewrite(start, start, [headers, *plan.spelled(plan.preface)])
    gaps = omitted[bisect_left(omitted, (start,)) :]
    kept = (each for each in plan.rewrites if not _is_within(each, gaps))
    rewrites = [*module_rewrites(expanded, is_probe=True), preface, *kept]
    chunks = chunks_of(expanded.masked, rewrites)
    return _pass(expanded, chunks, gaps, plan.needs_bodies, plan.inspected)


def _is_within(rewrite: Rewrite, gaps: Sequence[Stretch]) -> bool:
    """What is inserted at either edge of a gap stays."""
    index = bisect_left(gaps, (rewrite.start + 1,)) - 1
    return index >= 0 and rewrite.start < gaps[index][1] >= rewrite.end > gaps[index][0]


def _pass(
    expanded: Expanded,
    chunks: list[Chunk],
    omitted: Sequence[Stretch],
    bodies: bool,
    inspected: Iterable[int] = (),
) -> _Pass:
    """The first chunk stays whole, since it holds what is precompiled."""
    first = chunks[0]
    leading = Leading.of(expanded, len(first.text))
    tail = first._replace(text=first.text[leading.end :], offset=first.offset + leading.end)
    rest = numbered(expanded, [tail, *without(chunks[1:], omitted)])
    rendering, cut = SourceMap([*leading.source_map.chunks, *rest]), len(leading.text)

    def place(position: int) -> Place:
        offset, chunk = rendering.origin(cut + position)
        return Place(offset, None, chunk.owner, chunk.is_generated, chunk.replaced_end)

    constructs = tuple(
        (at, position - cut) for at, position in rendering.positions(inspected).items()
    )
    return _Pass(chunks, rendering, Probe(leading, rendering.text[cut:], bodies, constructs, place))


def _refuse_blowup(rendering: SourceMap, reporter: Reporter) -> None:
    """A look-up repeats its operands, so the text doubles with each level of nesting."""
    if len(rendering.chunks) > MAX_COPIES:
        offsets = Counter(chunk.offset for chunk in rendering.chunks if not chunk.is_generated)
        [(offset, copies)] = offsets.most_common(1)
        if copies > MAX_COPIES:
            message = (
                "too many sites that differ between instantiations are chained or nested here; "
                "give the result of one a name"
            )
            raise LowerError(reporter.error(offset, message))


def _unsettled(old: Probe, new: Probe, reporter: Reporter) -> Diagnostic:
    pairs = zip(old.rest, new.rest, strict=False)
    position = next((i for i, (a, b) in enumerate(pairs) if a != b), 0)
    message = (
        f"the sites here have not settled after {MAX_PASSES} passes, the limit: each answer leads "
        "to another site or instantiation; break the chain, or give one link an explicit type"
    )
    return reporter.error(new.place(position).offset or 0, message)
