"""A guess at the last probe, made from that of an earlier run on much the same text.

Its findings stand in for every pass. If they lead back to this very probe, one parse has done the
whole job, check included. If they lead elsewhere, the guess has cost one parse.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from ..rewrite.source_map import Chunk

_MAX_CHANGED_LINES = 4000


def remembered(text: str, chunks: Sequence[Chunk]) -> tuple[str, list[Any]]:
    """As built-in types. A stretch that stayed in place needs only its length."""
    return text, [
        (len(c.text) if c.is_in_place else c.text, c.offset, c.is_generated) for c in chunks
    ]


def carried_over(memory: tuple[str, list[Any]], text: str) -> list[Chunk] | None:
    """None if a line that held a change is no longer there."""
    old, stretches = memory
    blocks = _common_blocks(old, text)

    def moved(offset: int) -> int:
        if offset in (0, len(old)):
            return offset and len(text)
        start, length, new_start = blocks[bisect_right(blocks, offset, key=lambda b: b[0]) - 1]
        if not start <= offset <= start + length:
            raise LookupError
        return offset - start + new_start

    chunks = []
    try:
        for content, offset, is_generated in stretches:
            start = moved(offset)
            if isinstance(content, int):
                chunks.append(
                    Chunk(text[start : moved(offset + content)], start, False, True, None)
                )
            else:
                chunks.append(Chunk(content, start, is_generated, False, "guess"))
    except LookupError:
        return None
    return chunks


def _common_blocks(old: str, new: str) -> list[tuple[int, int, int]]:
    """Runs of equal lines: the old offset, the length and the new offset."""
    first, second = old.split("\n"), new.split("\n")
    shorter = min(len(first), len(second))
    head = next((i for i in range(shorter) if first[i] != second[i]), shorter)
    tail = next((i for i in range(shorter - head) if first[~i] != second[~i]), shorter - head)
    middles = first[head : len(first) - tail], second[head : len(second) - tail]
    runs = [(0, 0, head)]
    if all(1 < len(middle) < _MAX_CHANGED_LINES for middle in middles):
        from difflib import SequenceMatcher

        matches = SequenceMatcher(None, *middles).get_matching_blocks()
        runs += [(head + a, head + b, size) for a, b, size in matches if size]
    runs.append((len(first) - tail, len(second) - tail, tail))
    before, after = ([0, *accumulate(len(line) + 1 for line in each)] for each in (first, second))
    return [(before[a], before[a + size] - before[a], after[b]) for a, b, size in runs]
