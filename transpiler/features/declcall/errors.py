"""The errors of a site, once the passes have ended."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from ...base.diagnostics import Diagnostic
from ...clang.findings import NoCall, Note
from ...clang.messages import Kind, is_of_kind, names_in_template_arguments
from ...engine.attribution import Attribution
from ...engine.disagreements import names_in
from ...engine.lookup import Lookup
from ...engine.mistakes import Dependent
from ...engine.reports import Reporter, as_note, instantiation_notes
from ...engine.search import State
from ...rewrite.plan import Owner
from ...syntax.context import is_in_result_of_generic_lambda
from ...syntax.lexer import one_line, readable
from ...syntax.nodes import Call, Member, Name, Node, Operation
from ...syntax.parser import unparenthesized
from . import messages
from .messages import Words
from .occurrence import Occurrence
from .retention import may_fail_softly

if TYPE_CHECKING:
    from .site import DeclcallSite

_LITERALS = ("true", "false", "nullptr", "this")


def errors_of(
    site: DeclcallSite, attribution: Attribution, reporter: Reporter
) -> Iterator[Diagnostic]:
    for each in site.occurrences:
        errors = list(_own_errors(site, each, attribution, reporter))
        is_unseen = site.is_reached_unseen(attribution)
        if not site.observations and is_in_result_of_generic_lambda(each.text, each.start):
            yield reporter.error(each.start, messages.IN_LAMBDA_RESULT)
        elif (callee := _uncalled(each)) is not None:
            is_unused = not site.observations and not may_fail_softly(site, each)
            if errors or is_unseen or is_unused:
                yield _not_a_call(each, callee, attribution, reporter)
        elif errors and (name := _address_taken(each)) and _names_function(site, each, attribution):
            yield _not_a_call(each, name, attribution, reporter)
        elif errors or attribution.problems:
            # Outside a template, Clang shows nothing of an operand only if it has dropped it.
            has_failed = bool(errors) or is_unseen or not (site.observations or each.is_in_template)
            dependent = _dependent(site, each, errors)._replace(has_failed=has_failed)
            yield from reporter.mistakes(attribution.problems, dependent) or errors


def _own_errors(
    site: DeclcallSite, occurrence: Occurrence, attribution: Attribution, reporter: Reporter
) -> Iterator[Diagnostic]:
    lookup = site.selection.lookup
    if problems := occurrence.errors(attribution):
        for problem in {tuple(instantiation_notes(p)): p for p in problems[::-1]}.values():
            needs_cxx20 = problem.is_a(Kind.UNEVALUATED_LAMBDA)
            message = messages.LAMBDA_NEEDS_CXX20 if needs_cxx20 else problem.message
            yield reporter.error(occurrence.start, message, problem.notes)
    elif lookup and site.observations:
        yield from _lookup_errors(site, occurrence, lookup, attribution, reporter)
    elif site.observations and site.state in (State.UNSEEN, State.REFUSED):
        message = messages.ill_formed(site.observations[0].target, _words(occurrence))
        yield reporter.error(occurrence.start, message)


def _dependent(
    site: DeclcallSite, occurrence: Occurrence, errors: Sequence[Diagnostic] = ()
) -> Dependent:
    """In a template, only the keys and the messages name the types that the site was given."""
    names = {name for each in site.observations for name in names_in(each.key or (), each.target)}
    for each in (each for error in errors for each in (error, *error.notes)):
        if is_of_kind(each.message, Kind.CONTEXT):
            names.update(names_in_template_arguments(each.message))
    is_unseen = occurrence.is_in_template and not (site.observations or errors)
    return Dependent(site.noun, occurrence.start, occurrence.end, names, is_unseen=is_unseen)


def _text(occurrence: Occurrence, node: Node) -> str:
    return readable(one_line(occurrence.text[node.start : node.end]).strip())


def _words(occurrence: Occurrence) -> Words:
    node = occurrence.node and unparenthesized(occurrence.node)
    if isinstance(node, Call):
        callee = unparenthesized(node.callee)
        owner = None
        if isinstance(callee, Member):
            owner = ("" if callee.arrow else "&") + _text(occurrence, callee.object)
        return Words(occurrence.written, _text(occurrence, callee), owner)
    return Words(occurrence.written)


def _uncalled(occurrence: Occurrence) -> str | None:
    """The callee, if the operand is one that lacks its arguments. No such operand is a call."""
    node = occurrence.node and unparenthesized(occurrence.node)
    if isinstance(node, Operation) and node.operator == ".*":
        return f"({_text(occurrence, node)})"
    if isinstance(node, Name) and _text(occurrence, node) in _LITERALS:
        return None
    return _text(occurrence, node) if isinstance(node, Name | Member) else None


def _address_taken(occurrence: Occurrence) -> str | None:
    """The name in an operand of the form `&name`, which may also call an operator."""
    node = occurrence.node and unparenthesized(occurrence.node)
    if isinstance(node, Operation) and node.operator == "&" and len(node.operands) == 1:
        name = unparenthesized(node.operands[0])
        return _text(occurrence, name) if isinstance(name, Name | Member) else None
    return None


def _names_function(site: DeclcallSite, occurrence: Occurrence, attribution: Attribution) -> bool:
    """Whether `&name` failed as the address of a function does, and not as an operator."""
    if problems := occurrence.errors(attribution):
        return problems[0].is_a(Kind.UNRESOLVED_OVERLOAD, Kind.NEEDS_A_QUALIFIER)
    return all(isinstance(each.target, NoCall) for each in site.observations)


def _not_a_call(
    occurrence: Occurrence, callee: str, attribution: Attribution, reporter: Reporter
) -> Diagnostic:
    """Clang's notes show the overloads, and the instantiation."""
    notes: Sequence[Note] = ()
    if problems := occurrence.errors(attribution):
        notes = problems[0].notes
    elif problems := attribution.of(Owner(occurrence.number, "value")):
        notes = instantiation_notes(problems[0])
    return reporter.error(occurrence.start, messages.not_a_call(callee), notes)


def _lookup_errors(
    site: DeclcallSite,
    occurrence: Occurrence,
    lookup: Lookup,
    attribution: Attribution,
    reporter: Reporter,
) -> Iterator[Diagnostic]:
    start, words = occurrence.start, _words(occurrence)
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
            message = messages.unwritable(answer.observation.target, words)
            notes = [*as_note(answer.obstacle, start), *notes]
        elif answer.goal is None and problem:  # Otherwise it was a substitution failure.
            message = messages.ill_formed(answer.observation.target, words)
        else:
            continue
        is_explained = True
        yield reporter.error(start, message, notes)
    ill_formed = (each.observation for each in lookup.answers.values() if each.goal is None)
    if problems and not is_explained and (first := next(ill_formed, None)):
        notes = instantiation_notes(problems[0])
        yield reporter.error(start, messages.ill_formed(first.target, words), notes)


def doubts_of(
    site: DeclcallSite, attribution: Attribution, reporter: Reporter
) -> Iterator[Diagnostic]:
    if site.is_reached_unseen(attribution):
        foreign = [p for p in attribution.problems if not p.place.is_generated]
        earlier = [p for p in foreign if (p.place.offset or 0) <= site.first.end]
        cause, start = next(reversed(earlier or foreign), None), site.first.start
        mistakes = reporter.mistakes(attribution.problems, _dependent(site, site.first), cause)
        yield from mistakes or [reporter.error(start, messages.UNRESOLVED, as_note(cause, start))]
