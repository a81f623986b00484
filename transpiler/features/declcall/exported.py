"""A site in a template of an importable unit. Its text is final before its importers answer it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from ...clang.findings import Direct, Key, Target
from ...engine.forms import Form
from ...engine.keys import Hints
from ...engine.lookup import Lookup
from ...engine.spelling import describe
from ...engine.unit import Unit
from ...pointers.literals import string_of
from ...syntax.nodes import Call, Name
from ...syntax.parser import unparenthesized
from .occurrence import Occurrence

if TYPE_CHECKING:
    from .site import DeclcallSite

_CLASS_HEAD = re.compile(
    r"\b(?:struct|class|union)\s+(\w+)\s*(?:<[^()]*>\s*)?(?:final\s*)?(?::[^:].*)?\{\}\s*\Z", re.S
)
_MEMBER_HEAD = re.compile(r"(\w+)\s*<[^()]*>\s*::\s*(?:~?\w+|operator\b[^(]*)\s*\(\)")


class ExportedSite(NamedTuple):
    """`numbers` are those by which its occurrences report."""

    name: str
    numbers: Sequence[int]
    form: int
    is_evaluated: bool
    is_in_signature: bool
    is_template_argument: bool
    written_count: int
    string: str
    written: str
    location: tuple[str, int, int]
    gates: Sequence[str]


def exported(site: DeclcallSite, lookup: Lookup, gates: Sequence[str]) -> ExportedSite:
    first, occurrences = site.first, site.occurrences
    at, expanded = site.unit.origins.location(first.start), site.unit.expanded
    return ExportedSite(
        site.selection.name,
        [each.number for each in occurrences],
        int(lookup.form),
        not all(each.is_plainly_unevaluated for each in occurrences),
        first.may_be_in_signature and (site.is_in_signature or not site.observations),
        any(each.is_template_argument for each in occurrences),
        len(first.callee.template_arguments or ()) if first.callee else 0,
        string_of(first.text, *first.inner),
        first.written,
        (expanded.lines[expanded.index_at(first.start)].inclusion.source.path, at.line, at.column),
        gates,
    )


def least_form(site: DeclcallSite) -> Form:
    """A module's serves any callee. A site in a header keeps the one that an import gave it."""
    unit, first = site.unit, site.first
    imported = (ExportedSite(*each) for legacy in unit.legacies.values() for each in legacy.sites)
    forms = [Form(each.form) for each in imported if each.name == site.selection.name]
    if unit.expanded.modules.is_importable and not (
        first.may_be_in_signature or first.is_plainly_unevaluated
    ):
        forms.append(Form.TEMPLATE)
    return max(forms, default=Form.VARIABLE)


def answers_of(name: str, lookup: Lookup) -> Iterator[tuple[str, str, str]]:
    for key, answer in lookup.answers.items():
        yield in_words(name, key, answer.observation.target)


def in_words(name: str, key: Key, target: Target) -> tuple[str, str, str]:
    function = describe(target.function) if isinstance(target, Direct) else ""
    return name, ", ".join(map(describe, key[1:])), function


def hints_from_text(unit: Unit, occurrence: Occurrence) -> Hints:
    """For a site that nothing here instantiates. A part of the key that is wrong gets dropped."""
    text, node = occurrence.text, occurrence.node and unparenthesized(occurrence.node)
    callee = unparenthesized(node.callee) if isinstance(node, Call) else None
    if not isinstance(callee, Name):
        return Hints({}, True, False, True, None)
    if callee.qualifier:
        return Hints({}, True, True, True, None)
    extents = unit.expanded.outline.declarations
    extent = next((each for each in extents if each.start <= occurrence.start < each.end), None)
    if extent is None:
        return Hints({}, True, False, True, None)
    name = re.escape(text[callee.start : callee.end])
    if re.search(rf"[\w&*>]\s*\b{name}\s*[,)=;{{>]", text[extent.start : extent.end]):
        return Hints({}, False, False, True, None)  # It is declared as a variable.
    around = _CLASS_HEAD.search(extent.head) or _MEMBER_HEAD.search(extent.head)
    return Hints({}, True, bool(around), True, around[1] if around else None)
