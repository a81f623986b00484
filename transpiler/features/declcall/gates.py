"""Lets importers take the address of a function that only the module can name.

That is one which the module does not export, or has from a header or another import. A gate is a
specialization, so it is reachable from every importer, though no name of it is visible there.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from ...engine.attribution import Attribution
from ...engine.generate import digest, render
from ...engine.unit import Unit
from ...rewrite.plan import Declaration, Plan
from ...syntax.lexer import IDENTIFIER, one_line
from .exposure import names_internal_function

if TYPE_CHECKING:
    from .site import DeclcallSite

_NAMESPACE = re.compile(rf"(?:export )?((?:inline )?namespace)\b ?((?:{IDENTIFIER}|::| )*)")


class _Gate(NamedTuple):
    name: str
    declarations: tuple[Declaration, ...]
    at: int


class Gates:
    def __init__(self, unit: Unit) -> None:
        self._unit = unit
        self._by_site: dict[str, list[_Gate]] = {}

    def contribute(self, plan: Plan, site: DeclcallSite) -> None:
        if site.selection.lookup:
            if site.selection.name not in self._by_site:
                self._by_site[site.selection.name] = list(self._gates(site))
            for gate in self._by_site[site.selection.name]:
                plan.need(gate.declarations, gate.at)

    def learn(self, attribution: Attribution) -> None:
        """A gate is dropped if its name finds no function."""
        for gates in self._by_site.values():
            gates[:] = [g for g in gates if not any(map(attribution.of, g.declarations))]

    def names(self, site: DeclcallSite) -> list[str]:
        return [gate.name for gate in self._by_site.get(site.selection.name, ())]

    def _gates(self, site: DeclcallSite) -> Iterator[_Gate]:
        """One for what the callee's name finds, and one for each namespace that declares it."""
        first, expanded = site.first, self._unit.expanded
        outline, callee = expanded.outline, first.callee
        if callee is None or first.start < (expanded.modules.purview or 0):
            return
        if names_internal_function(expanded, first):
            return
        written = one_line(first.text[callee.start : callee.identifier.end])
        places = {outline.before(first.start).blocks: first.start}
        declares = re.compile(rf"(?<![\w:]){re.escape(written)}\s*\(\)").search
        for each in outline.declarations if callee.qualifier is None else ():
            is_exported = any(re.match(r"\s*export\b", head) for head in (each.head, *each.blocks))
            is_own = each.start > (expanded.modules.purview or 0) and each.start != places.get(
                each.blocks
            )
            if is_own and not is_exported and declares(each.head):
                after = outline.after(each.start).offset
                places[each.blocks] = max(after, places.get(each.blocks, 0))
        for blocks, at in places.items():
            found = [_NAMESPACE.fullmatch(head) for head in blocks if "namespace" in head]
            if all(each and each[2] for each in found):
                name = digest(expanded.modules.name, site.selection.name, blocks)
                path = [each[2].replace("inline ", "") for each in found if each]
                holder = Declaration(
                    render("declcall/gate", name=name, callee=written),
                    tuple(f"{each[1]} {each[2]}" for each in found if each),
                )
                base = "::".join(("", *path, f"declcall_gate_{name}"))
                handle = Declaration(f"template <> struct gate<0x{name}> : {base} {{}};")
                yield _Gate(f"0x{name}", (holder, handle), at)
