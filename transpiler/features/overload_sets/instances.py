"""Keeps a class or variable template to one instance for a name that has several sets.

The templates report their arguments. Where two instances differ only in the set of one name, the
template's arguments are mapped to the earlier set. A pair that outlasts this is refused, if each of
the two has variables of its own.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import fields, is_dataclass
from typing import NamedTuple

from ...base.diagnostics import Diagnostic
from ...clang.findings import Findings, Note, Place
from ...clang.model import Named
from ...engine.generate import digest
from ...engine.probing import Probes
from ...engine.reports import Reporter
from ...engine.unit import Unit
from ...rewrite.plan import RUNTIME, Declaration, Keep, Piece, Plan, Rewrite
from .heads import Head, heads, listed_in, template_ids
from .names import Names
from .types import FunctionSet

_ID = re.compile(r"set_[0-9a-f]{12}")
_SECOND = (
    "cannot lower this use of '{}': '{}' finds other overloads here than at an earlier use, and "
    "the two would not share one instance; declare all overloads ahead of the first use"
)


class _Instance(NamedTuple):
    """`shape` is the same for two that differ only in which `sets` of their names they have."""

    offset: int
    sets: tuple[str, ...]
    shape: object


class _Template:
    def __init__(self, head: Head, number: int) -> None:
        self.head = head
        self.number = number
        self.instances: list[_Instance] = []
        # For a later set, the one that the template gets in its place.
        self.firsts: dict[str, str] = {}

    def pairs(self) -> Iterator[tuple[_Instance, _Instance]]:
        """Each instance with the earliest one that it should be."""
        earliest: dict[object, _Instance] = {}
        for each in sorted(self.instances, key=lambda each: each.offset):
            yield earliest.setdefault(each.shape, each), each


class Instances:
    def __init__(self, unit: Unit, names: Names) -> None:
        self._unit = unit
        self._names = names
        self._templates: list[_Template] | None = None

    def _sets(self) -> dict[str, FunctionSet]:
        sets = map(self._names.set_of, self._names.deductions)
        return {each.id: each for each in sets if isinstance(each, FunctionSet)}

    def _families(self) -> dict[str, str]:
        """For each set, the first one of its name."""
        sets = self._sets().values()
        return {a.id: next(b.id for b in sets if a == b or a.has_the_name_of(b)) for a in sets}

    def prune(self) -> bool:
        """Returns whether there is something new to report on, or to map."""
        if self._templates is not None:
            return any([self._map(each) for each in self._templates])  # noqa: C419
        if all(own == first for own, first in self._families().items()):
            return False
        found = heads(self._unit.expanded.tokens)
        self._templates = [_Template(head, next(self._unit.numbers)) for head in found]
        return bool(self._templates)

    def _map(self, template: _Template) -> bool:
        """A set that some instance is the first to have must stay what it is."""
        firsts: dict[str, set[str]] = {}
        for earliest, each in template.pairs():
            for own, first in zip(each.sets, earliest.sets, strict=True):
                firsts.setdefault(own, set()).add(first)
        new = {own: min(of) for own, of in firsts.items() if len(of) == 1 and own not in of}
        before, template.firsts = template.firsts, new | template.firsts
        return template.head.is_primary and template.firsts != before

    def learn(self, findings: Findings) -> None:
        families = self._families() if self._templates else {}
        for template in self._templates or ():
            template.instances = []
            for key, use in findings.first_uses.get(template.number, {}).items():
                sets: list[str] = []
                shape = _shape(key, families, sets)
                template.instances.append(_Instance(use.offset, tuple(sets), shape))

    def contribute(self, plan: Plan) -> None:
        for template in self._templates or ():
            if plan.is_probe:
                plan.rewrites += self._reporting(template)
            if template.firsts and template.head.is_primary:
                self._add_mapping(plan, template)

    def _reporting(self, template: _Template) -> Iterator[Rewrite]:
        tokens, head = self._unit.expanded.tokens, template.head
        key: list[Piece] = [head.owner or "void"]
        for position, parameter in enumerate(head.parameters):
            name = parameter.name or f"declcall_parameter_{position}"
            if not parameter.name:
                at = tokens[parameter.stop].start
                yield Rewrite(at, at, [f" {name} "])
            if parameter.kind == "placeholder":
                key.append(f", decltype({name}){parameter.dots}")
            key.append(f", decltype({RUNTIME}argument<{name}>()){parameter.dots}")
        probes = Probes(template.number)
        probes.first_use(key)
        if head.body is None:
            at = tokens[head.name].end
            # Clang instantiates the attribute only if its value is dependent.
            alignment = probes.ahead_of(["8 * sizeof(::declcall_probe_list<", *key, ">*)"], None)
            yield Rewrite(at, at, [" [[gnu::aligned(", *alignment, ")]] "])
        else:
            at = tokens[head.body].end
            yield Rewrite(at, at, [" static_assert(", *probes.ahead_of(["true"], None), "); "])

    def _add_mapping(self, plan: Plan, template: _Template) -> None:
        tokens, head, sets = self._unit.expanded.tokens, template.head, self._sets()
        name = f"0x{digest(self._unit.expanded.stable_position(tokens[head.name].start))}"
        for pair in template.firsts.items():
            own, first = (sets[each] for each in pair)
            text = f"template <> struct first_set<{name}, {own.type}> "
            text += f": {RUNTIME}type_argument<{first.type}> {{}};"
            plan.need([Declaration(text)], max(map(self._names.first_use, (own, first))))
        for angle in template_ids(tokens, head):
            last = (tokens.after_angles(angle) or 0) - 1
            for position, span in enumerate(listed_in(tokens, angle)):
                kind = head.parameters[min(position, len(head.parameters) - 1)].kind
                stop = span.stop - (tokens.word(span.stop - 1) == "...")
                argument = Keep(*tokens.span(span.start, stop))
                pieces: list[Piece] = [f" {RUNTIME}first_value<{name}>(", argument, ")"]
                if kind == "type":
                    pieces = [f" {RUNTIME}first_type<{name}, ", argument, " > "]
                # An object of a later set could not initialize a member that has the earlier type.
                if stop <= last and (kind == "placeholder" or (kind == "type" and head.has_state)):
                    plan.rewrites.append(Rewrite(argument.start, argument.end, pieces))

    def errors(self, reporter: Reporter) -> Iterator[Diagnostic]:
        tokens = self._unit.expanded.tokens
        for template in (each for each in self._templates or () if each.head.has_state):
            for earliest, each in template.pairs():
                pairs = zip(each.sets, earliest.sets, strict=True)
                if later := next((own for own, first in pairs if own != first), None):
                    text = _SECOND.format(tokens.word(template.head.name), self._sets()[later].name)
                    note = Note("the earlier use is here", Place(earliest.offset))
                    yield reporter.error(each.offset, text, [note])


def _shape(of: object, families: Mapping[str, str], sets: list[str]) -> object:
    """A part of a key with the first set of each name in place of its own, which go to `sets`."""
    if isinstance(of, str):
        sets += [each for each in _ID.findall(of) if each in families]
        return _ID.sub(lambda found: families.get(found[0], found[0]), of)
    if isinstance(of, Named) and of.name == "declcall_set":
        return _shape(getattr(of.scope, "name", ""), families, sets)
    if is_dataclass(of):
        of = tuple(getattr(of, field.name) for field in fields(of) if field.compare)
    return tuple(_shape(each, families, sets) for each in of) if isinstance(of, tuple) else of
