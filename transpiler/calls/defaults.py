"""A default argument as an object, with which a call through a pointer can evaluate it."""

from __future__ import annotations

from collections.abc import Sequence

from ..rewrite.plan import RUNTIME, Piece


def default_object(value: Sequence[Piece], words: Sequence[str]) -> list[Piece]:
    """`value` is the expression, and `words` are the tokens of the default argument."""
    is_plain = words.count("(") + words.count("{") <= 1 and "current" not in words
    returning = ["[]() -> decltype(auto) { return (", *value, "); }"]
    passing = returning
    if "[" not in words:  # Each copy of a lambda would have a type of its own.
        result = "static_cast<decltype(declcall_default)>(declcall_default)"
        passing = [
            *("[](decltype((", *value, "))&& declcall_default = ", *value),
            f") noexcept -> decltype(auto) {{ return {result}; }}",
        ]
    return [f"{RUNTIME}either_default<{str(is_plain).lower()}>(", *returning, ", ", *passing, ")"]
