"""The text of a site, in the probe and in the output."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from ...engine.forms import Form
from ...engine.probing import PENDING, Probes, evaluated, marked
from ...rewrite.plan import RUNTIME, Copy, Owned, Owner, Piece, Rewrite, Surround
from ...source.standard import CXX20
from ...syntax.parameters import innermost_parameter
from .confirmation.confirmation import Confirmation
from .occurrence import Occurrence
from .retention import call_to_omit, returns_void

if TYPE_CHECKING:
    from .site import DeclcallSite

_OF_FUNCTION_NAME = "decltype(__PRETTY_FUNCTION__)"


def probe_of(site: DeclcallSite, occurrence: Occurrence) -> Rewrite:
    number, selection, key = occurrence.number, site.selection, site.key
    probes, owner = Probes(number, site.captures), Owner(number, "value")
    if not site.is_recalled:
        _observe(site, occurrence, probes)
    value: list[Piece] = [PENDING]
    if pointer := selection.text_in_place:
        value = ["(", *occurrence.pointer(pointer), ")"]
        probes.lowered([Owned(owner, value)])
        if site.holds_contests and (check := _check_in_place(site)):
            probes.checked([Owned(Owner(number, "check"), check)])
    elif key and selection.lookup:
        parts, validity = key.parts(occurrence), _delayed(site, occurrence.validity(False))
        arguments = [f"<{selection.name}, ", *validity, *parts, ">"]
        value = _looked_up(site, occurrence, "answer", parts, in_place=False)
        probes.answered([f"{RUNTIME}answer", *arguments], ["void", *parts], selection.lookup.form)
        if site.holds_contests and _is_checked(site):
            probes.checked([f"{RUNTIME}checked", *arguments])
    evaluation = None if occurrence.is_plainly_unevaluated else site.first.number
    if site.speculates and (call := occurrence.application):
        guess = Owner(number, "speculation")
        # Only a pointer that is evaluated instantiates all that the output will.
        used: list[Piece] = ["(void)", Owned(owner, value), ", "] if pointer else []
        pieces = call.speculated([*probes.reports(evaluation), *used], guess)
        quiet = call.speculated([evaluated(evaluation)], guess)
        return Rewrite(call.start, call.end, pieces, quiet)
    pieces = probes.ahead_of([Owned(owner, value)], evaluation)
    return Rewrite(occurrence.start, occurrence.end, pieces, marked(value, evaluation))


def _observe(site: DeclcallSite, occurrence: Occurrence, probes: Probes) -> None:
    operand, is_apart = Owner(occurrence.number, "operand"), site.unit.has_extensions
    if is_apart:  # Clang does not survive a tentative call in the parameter of a lambda.
        nested = Copy(*occurrence.inner, observed=True)
        probes.observe([Owned(operand, ["decltype(void((", nested, ")))"])])
    probes.seen(Copy(*occurrence.inner, observed=not is_apart), operand)
    if site.selection.text_in_place:
        return
    if not site.selection.lookup:
        probes.first_use(occurrence.validity(False))
    if site.key:
        parts = site.key.parts(occurrence)
        probes.keyed(["void", *parts], site.key.call_types(occurrence))
        # Compilers differ on whether an operand is dependent. The key alone is formed soonest.
        probes.first_use([*_delayed(site, ["void"]), *parts])


def output_of(site: DeclcallSite, occurrence: Occurrence) -> Rewrite:
    span = (occurrence.start, occurrence.end)
    if text := site.selection.text_in_place:
        pointer = occurrence.pointer(text)
        pieces = occurrence.in_place(pointer, _retention(site, occurrence))
        return Rewrite(*span, pieces, occurrence.in_place(pointer, None))
    if site.selection.lookup and site.key:
        parts = site.key.parts(occurrence)
    else:  # Nothing instantiates the site, so its key only has to stay dependent.
        parts = [f", {_dependent_type(site, occurrence)}"] if site.is_formed_early else []
    template = "checked" if _is_checked(site) else "answer"
    return Rewrite(*span, _looked_up(site, occurrence, template, parts, in_place=True))


def _is_checked(site: DeclcallSite) -> bool:
    return any(search.check_use for search in site.selection.searches)


def _check_in_place(site: DeclcallSite) -> list[Piece] | None:
    """The class whose instantiation holds the contest."""
    search = site.selection.in_place
    if not (search and search.check_use and isinstance(search.check, Confirmation)):
        return None
    types = (piece for part in search.check.subject.call.types for piece in (", ", *part))
    last = (f", {text}" for text in search.check_use.last_arguments)
    return [f"{search.check_use.template}<void", *types, *last, ">"]


def _retention(site: DeclcallSite, occurrence: Occurrence) -> list[Piece] | None:
    # A signature keeps only what substitution can fail in, since it is all mangled.
    can_fail = any(each.mentions_template_parameter for each in site.observations)
    if site.is_in_signature and not can_fail:
        return None
    check = _check_in_place(site)
    if not can_fail and (call := call_to_omit(site)):
        held = [", (void)sizeof(", *check, ")"] if check else []
        return ["sizeof(", *call.reads, "*)", *held]
    is_void = not site.is_in_signature and returns_void(site)
    return occurrence.retained(site.has_side_effect(occurrence), check, is_void)


def _delayed(site: DeclcallSite, void: list[Piece]) -> list[Piece]:
    """Keeps a key dependent until the lambda around it is instantiated.

    A compiler may otherwise form it for the template around a generic lambda that is never called
    there. GCC keeps a closure type dependent, and Clang 19 only the function's name.
    """
    if not site.is_in_generic_lambda or site.is_in_signature:
        return void
    dependency = _dependent_type(site, site.first) if site.unit.is_gcc else _OF_FUNCTION_NAME
    return [f"{RUNTIME}delayed<{dependency}, ", *void, ">"]


def _dependent_type(site: DeclcallSite, occurrence: Occurrence) -> str:
    """One that depends on the innermost template. C++17 has no lambda in `decltype`."""
    if site.unit.standard >= CXX20:
        return "decltype([] {})"
    found = innermost_parameter(site.unit.expanded.tokens, occurrence.start)
    if found is None:
        return _OF_FUNCTION_NAME
    of = found.name if found.is_of_lambda else f"{RUNTIME}argument<{found.name}>()"
    return f"{RUNTIME}parts<decltype({of}){'...' * found.is_pack}>"


def parameter_names(site: DeclcallSite, is_probe: bool) -> Iterator[Surround]:
    """Names each parameter that `_dependent_type` uses, where the user has left it unnamed."""
    is_delayed = site.is_in_generic_lambda and not site.is_in_signature and site.unit.is_gcc
    is_idle = site.is_formed_early and not (is_probe or site.selection.lookup)
    if site.unit.standard < CXX20 and (is_delayed or is_idle) and not site.selection.text_in_place:
        for each in site.occurrences:
            found = innermost_parameter(site.unit.expanded.tokens, each.start)
            if found and found.unnamed:
                yield Surround(*found.unnamed, "", f" {found.name}")


def _looked_up(
    site: DeclcallSite,
    occurrence: Occurrence,
    template: str,
    parts: Sequence[Piece],
    in_place: bool,
) -> list[Piece]:
    lookup = site.selection.lookup
    access = (lookup.form if lookup else Form.VARIABLE).access
    void = occurrence.validity(in_place)
    if in_place and lookup and (call := call_to_omit(site)):
        void = [f"{RUNTIME}delayed<", *call.reads, ", void>"]
    validity = _delayed(site, void)
    value = [f"{RUNTIME}{template}<{site.selection.name}, ", *validity, *parts, f">{access}"]
    return occurrence.looked_up(value, in_place, _around(site))


def _around(site: DeclcallSite) -> tuple[str, str]:
    """The text on each side of the answer's variable.

    GCC must see the callee of a site that is called at once, even at -O0, if it is `always_inline`.
    """
    call = site.first.application
    is_run = site.is_evaluated and not (site.is_in_signature or site.unit.is_for_view)
    if not (call and site.is_applied and is_run):
        return f"{RUNTIME}result(", ")"
    if call.start == site.first.start:
        return "true ? ", " : nullptr"
    needs_consteval = site.unit.is_gcc_before(14) and site.unit.standard >= CXX20
    return (f"{RUNTIME}member_pointer(", ")") if needs_consteval else ("", "")
