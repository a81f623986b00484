"""The default arguments of a replacement function, which its holder hands to the call sites."""

from __future__ import annotations

from ...calls.defaults import default_object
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
        pieces += [", ", *default_object(value, [tokens.word(index) for index in each.default])]
    return pieces[1:]
