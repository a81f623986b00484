"""The text through which a site reports to `runtime_headers/probe.hpp`."""

from __future__ import annotations

from collections.abc import Sequence

from ..edits.plan import Piece

PENDING = "::declcall_probe_pending([] {})"


class Probes:
    def __init__(self, number: int) -> None:
        self._number = number
        self._channels: list[Piece] = []

    def seen(self, operand: Sequence[Piece]) -> None:
        self._add("seen", _closure(operand))

    def keyed(self, key: Sequence[Piece]) -> None:
        self._add("keyed", ["decltype([] {}), ", *_list(key)])

    def first_use(self, key: Sequence[Piece]) -> None:
        self._add("first_use", _list(key))

    def lowered(self, value: Sequence[Piece], key: Sequence[Piece] = ()) -> None:
        self._add("lowered", [*_closure(value), ", ", *_list(key)])

    def ahead_of(self, value: Sequence[Piece], evaluation: int | None) -> list[Piece]:
        """An expression that reports, and has the type and value of `value`."""
        evaluated = "" if evaluation is None else f"::declcall_probe_evaluated<{evaluation}>(), "
        return ["(::declcall_probe_ignore<", *self._channels[1:], ">(), ", evaluated, *value, ")"]

    def _add(self, channel: str, arguments: Sequence[Piece]) -> None:
        start = f"decltype(::declcall_probe_{channel}<{self._number}, "
        self._channels += [", ", start, *arguments, ">())"]


def _closure(expression: Sequence[Piece]) -> list[Piece]:
    return ["decltype([](", *_list(["decltype((", *expression, "))"]), "*) {})"]


def _list(key: Sequence[Piece]) -> list[Piece]:
    return ["::declcall_probe_list<", *key, ">"]
