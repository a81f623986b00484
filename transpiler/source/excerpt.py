"""Some stretches of a text, joined. Where two texts have equal excerpts, offsets carry over."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from itertools import accumulate

Stretch = tuple[int, int]


class Excerpt:
    def __init__(self, stretches: Iterable[Stretch]) -> None:
        """The `stretches` are in order."""
        self.stretches = kept = [(start, end) for start, end in stretches if start < end]
        self._starts = [start for start, _ in kept]
        self._positions = [0, *accumulate(end - start for start, end in kept)]

    @classmethod
    def without(cls, text: str, gaps: Iterable[Stretch]) -> Excerpt:
        """The white space ahead of a gap goes with it, so that a new gap changes nothing."""
        kept, done = [], 0
        for start, end in gaps:
            kept.append((done, done + len(text[done:start].rstrip(" \t\r\n"))))
            done = end
        return cls([*kept, (done, len(text))])

    def position(self, offset: int, is_end: bool = False) -> int:
        """In the excerpt, of the character at `offset`, or of the end of the one ahead of it.

        Raises `LookupError` if the excerpt lacks that character.
        """
        index = bisect_right(self._starts, offset - is_end) - 1
        if index < 0 or offset - is_end >= self.stretches[index][1]:
            raise LookupError(offset)
        return self._positions[index] + offset - self._starts[index]

    def offset(self, position: int, is_end: bool = False) -> int:
        """The inverse of `position`."""
        index = (bisect_left if is_end else bisect_right)(self._positions, position) - 1
        return self._starts[index] + position - self._positions[index]
