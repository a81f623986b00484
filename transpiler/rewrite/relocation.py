"""Carries a plan for the output over to a text that has the same code at other offsets."""

from __future__ import annotations

from collections.abc import Callable, Container, Sequence
from dataclasses import replace

from .plan import Copy, Declaration, Keep, Owned, Piece, Plan, Rewrite

# Maps an offset, and is told whether that is the end of some text.
Move = Callable[[int, bool], int]


def relocated(plan: Plan, move: Move, following: Container[Declaration]) -> Plan:
    """Its supports are yet to be placed. Those `following` are needed at the end of some code."""

    def span(start: int, end: int) -> tuple[int, int]:
        return move(start, False), move(end, end > start)

    def pieces(of: Sequence[Piece]) -> list[Piece]:
        return [each if isinstance(each, str) else piece(each) for each in of]

    def piece(one: Keep | Copy | Owned) -> Piece:
        if isinstance(one, Owned):
            return Owned(one.owner, pieces(one.pieces))
        return type(one)(*span(one.start, one.end), one[2])

    moved = Plan(is_probe=False, runtime_folders=plan.runtime_folders, preface=plan.preface)
    moved.looked_up = {move(at, False) for at in plan.looked_up}
    moved.rewrites = [
        Rewrite(*span(each.start, each.end), pieces(each.pieces), each.quiet and pieces(each.quiet))
        for each in plan.own_rewrites
    ]
    for surround in plan.surrounds:
        start, end = span(surround.start, surround.end)
        moved.need([replace(surround, start=start, end=end)], start)
    for declaration, at, rank in plan.needed:
        moved.need([declaration], move(at, declaration in following), rank)
    return moved


def reworded(plan: Plan, reword: Callable[[str], str]) -> Plan:
    """With another text for each declaration. Its supports must not have been placed."""

    def anew(declaration: Declaration) -> Declaration:
        return replace(declaration, text=reword(declaration.text))

    changed = Plan(is_probe=False, runtime_folders=plan.runtime_folders, looked_up=plan.looked_up)
    changed.rewrites, changed.preface = plan.rewrites, dict.fromkeys(map(anew, plan.preface))
    changed.need(plan.surrounds, 0)
    for declaration, at, rank in plan.needed:
        changed.need([anew(declaration)], at, rank)
    return changed
