"""A call with an operand that awaits or yields, of which there can be no unevaluated copy.

The probe evaluates the operands once more, to deduce their types. The output has no key to look up
with, so the call is rewritten only where the forwarder would show.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import replace

from ...calls.site import Decision
from ...calls.text import CallText, Form, listed
from ...clang.findings import Key
from ...clang.model import Type
from ...engine.attribution import Attribution
from ...engine.unit import Unit
from ...rewrite.plan import Copy, Owned, Owner, Piece, Rewrite
from ...syntax.nodes import Expansion
from .fidelity import COMPARISONS, picked, reach_of
from .operators import LIST
from .site import PossibleCall, ReplacedCallSite


def complaints(site: ReplacedCallSite, costly: Collection[Type]) -> Iterator[tuple[Key, str]]:
    """For each instantiation in which the forwarder would show, its key and how."""
    form = site.first.form
    for each in (each for each in site.instances if form in each.outcomes):
        slots = [form, *(slot for slot in ("primary", "reversed") if slot in each.outcomes)]
        slot = picked({s: each.outcomes[s] for s in slots}) if len(slots) > 1 else form
        types = each.call.operand_types(each.tentative)
        reach = reach_of(each.outcomes[slot], form, types[::-1] if slot == "reversed" else types)
        if why := reach and reach.complaint(costly):
            yield each.tentative.key, why


class AwaitingCall(PossibleCall):
    def types(self, observed: bool = True) -> list[Piece]:
        return listed(
            [
                [f"{LIST}<{f'DeclcallAwaited{index}' * self.is_typed(index)}>"]
                for index in range(len(self.nodes))
            ]
        )

    def key(self) -> list[Piece]:
        return []

    @property
    def is_deducible(self) -> bool:
        return not any(isinstance(node, Expansion) for node in self.nodes)

    def deducing(self, report: Piece) -> list[Piece]:
        """An expression that gives the report the types which it names."""
        typed = [index for index in range(len(self.nodes)) if self.is_typed(index)]
        head = ", ".join(f"class DeclcallAwaited{index}" for index in typed)
        parameters = ", ".join(f"DeclcallAwaited{index}&&" for index in typed)
        copies = [
            self._operand(i, Copy(self.nodes[i].start, self.nodes[i].end, True)) for i in typed
        ]
        return [f"[]<{head}>({parameters}) {{ ", report, "(); }(", *listed(copies), "), void"]


class AwaitingSite(ReplacedCallSite):
    def __init__(self, unit: Unit, call: AwaitingCall, costly: Collection[Type]) -> None:
        super().__init__(unit, [call])
        self._costly = costly

    def forms(self, call: CallText) -> dict[str, Form]:
        """A rewritten comparison is only checked."""
        forms, symbol = super().forms(call), self.first.symbol
        if symbol not in COMPARISONS:
            return forms
        primary = " == " if symbol in ("==", "!=") else " <=> "
        return {
            "reversed": lambda operands: [*operands[1], primary, *operands[0]],
            "primary": lambda operands: [*operands[0], primary, *operands[1]],
            **forms,
        }

    def decide(self, attribution: Attribution) -> list[Decision]:
        if any(complaints(self, self._costly)):
            return super().decide(attribution)
        return [None] * len(self.instances)

    def probe(self, occurrence: CallText) -> Rewrite:
        assert isinstance(occurrence, AwaitingCall)
        rewrite, report = super().probe(occurrence), Owner(occurrence.number, "report")
        pieces: list[Piece] = []
        for piece in rewrite.pieces:
            is_report = isinstance(piece, Owned) and piece.owner == report
            pieces += occurrence.deducing(piece) if is_report else [piece]
        return replace(rewrite, pieces=pieces)
