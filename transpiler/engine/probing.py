"""The text through which a site reports to `runtime_headers/clang/probe.hpp`."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from ..rewrite.plan import Owned, Owner, Piece
from .forms import Form

# The lambda makes the call dependent in a template. `Probes` tells why it stands in a bound.
PENDING = "::declcall_probe_pending((char (*)[true || ([] {}, 0)])nullptr)"


class Probes:
    def __init__(self, number: int, captures: bool = False) -> None:
        """With `captures`, the closures may use the value of a local constant of class type."""
        self._number = number
        self._introducer = "[&]" if captures else "[]"
        self._channels: list[Piece] = []

    def seen(self, operand: Piece, owner: Hashable) -> None:
        self._call("seen", self._closure([Owned(owner, ["decltype((", operand, "))"])]))

    def keyed(self, key: Sequence[Piece], call_types: Sequence[Sequence[Piece]] | None) -> None:
        """`call_types` are those that a contest needs, each of which may be a pack."""
        packs = [piece for part in call_types or () for piece in (", ", *_list(part))]
        listed = _list([] if call_types is None else [*_list([]), *packs])
        self._call("keyed", ["[] {}, ", *_pointer(_list(key)), ", ", *_pointer(listed)])

    def checked(self, check: Sequence[Piece]) -> None:
        self._add("checked", check)

    def first_use(self, key: Sequence[Piece]) -> None:
        self._add("first_use", _list(key))

    def lowered(self, value: Sequence[Piece], key: Sequence[Piece] = ()) -> None:
        closure = self._closure(["decltype((", *value, "))"])
        self._call("lowered", [*closure, ", ", *_pointer(_list(key))])

    def answered(self, answer: Sequence[Piece], key: Sequence[Piece], form: Form) -> None:
        """Reports the constant of `answer`. Its errors leave the site valid."""
        self._add(f"answered_{form.name.lower()}", [*answer, ", ", *_list(key)])

    def tried(
        self, operands: Sequence[Piece], key: Sequence[Piece], closures: Sequence[Piece]
    ) -> None:
        self._add(
            "tried",
            [
                *_list(operands),
                ", ",
                *_list(key),
                ", decltype([] {}), ",
                *_list(["void", *closures]),
            ],
        )

    def observe(self, types: Sequence[Piece]) -> None:
        """Has the sites in `types` report, before anything else can fail."""
        self._channels += [", ", *_list(types)]

    def named(self, name: Sequence[Piece]) -> None:
        closure = ["decltype([](auto declcall_f) -> decltype(declcall_f(", *name, ")) {})"]
        self._add("named", [*closure, ", decltype([] {})"])

    def ahead_of(self, value: Sequence[Piece], evaluation: int | None) -> list[Piece]:
        """An expression that reports, and has the type and value of `value`."""
        return ["(", *self.reports(evaluation), *value, ")"]

    def as_type(self) -> list[Piece]:
        """A `void` that reports."""
        return ["::declcall_probe_ignore<", *self._channels[1:], ">"]

    def reports(self, evaluation: int | None) -> list[Piece]:
        """Expressions that report, each with a comma after it."""
        return [Owned(Owner(self._number, "report"), self.as_type()), "(), ", evaluated(evaluation)]

    def _closure(self, of: Sequence[Piece]) -> list[Piece]:
        return [f"{self._introducer}(", *_list(of), "*) {}"]

    def _call(self, channel: str, arguments: Sequence[Piece]) -> None:
        """For arguments that hold a lambda.

        In C++17, Clang takes one in the bound of an array, also within an unevaluated operand.
        """
        start = f"char[true || (::declcall_probe_{channel}<{self._number}>("
        self._channels += [", ", start, *arguments, "), 0)]"]

    def _add(self, channel: str, arguments: Sequence[Piece]) -> None:
        start = f"decltype(::declcall_probe_{channel}<{self._number}, "
        self._channels += [", ", start, *arguments, ">())"]


def marked(value: Sequence[Piece], evaluation: int | None) -> list[Piece]:
    """`value`, reporting only whether it is evaluated."""
    return ["(", evaluated(evaluation), *value, ")"]


def evaluated(number: int | None) -> str:
    return "" if number is None else f"::declcall_probe_evaluated<{number}>(), "


def _list(key: Sequence[Piece]) -> list[Piece]:
    return ["::declcall_probe_list<", *key, ">"]


def _pointer(to: Sequence[Piece]) -> list[Piece]:
    return ["(", *to, "*)nullptr"]
