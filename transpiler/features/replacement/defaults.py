"""The default arguments of a replacement function, which its holder hands to the call sites."""

from __future__ import annotations

from ...rewrite.plan import RUNTIME, Copy, Piece
from .head import Parts


def default_arguments(parts: Parts) -> list[Piece]:
    """An object for each, separated by commas."""
    pieces: list[Piece] = []
    tokens = parts.tokens
    for each in (each for each in parts.parameters if each.default):
        value = parts.take(Copy, each.default)
        if tokens.word(each.default.start) == "{":
            value = [f"decltype({RUNTIME}copy_of({each.name}))", *value]
        words = [tokens.word(index) for index in each.default]
        is_plain = words.count("(") + words.count("{") <= 1 and "current" not in words
        returning = ["[]() -> decltype(auto) { return (", *value, "); }"]
        passing = returning
        if "[" not in words:  # Each copy of a lambda would have a type of its own.
            result = "static_cast<decltype(declcall_default)>(declcall_default)"
            passing = [
                *("[](decltype((", *value, "))&& declcall_default = ", *value),
                f") noexcept -> decltype(auto) {{ return {result}; }}",
            ]
        start = f"{RUNTIME}either_default<{str(is_plain).lower()}>("
        pieces += [", ", start, *returning, ", ", *passing, ")"]
    return pieces[1:]
