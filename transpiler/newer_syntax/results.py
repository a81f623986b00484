"""The result type of a function, for text that the probe adds to its body."""

from __future__ import annotations

from ..rewrite.plan import Piece
from .code import Code
from .functions import Function, result_type


def written_result(code: Code, function: Function) -> list[Piece]:
    """It may have a placeholder."""
    runs = result_type(code.tokens, function)
    if not runs:
        return ["auto" if runs is None else "void"]
    return [piece for run in runs for piece in (*code.repeat(run), " ")]
