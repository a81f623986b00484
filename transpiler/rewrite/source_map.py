"""A text that we produced, and the map between its positions and those of the original.

The original of a probe is the expanded text. The output has one original for each file in it.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Hashable, Iterable
from itertools import accumulate
from typing import NamedTuple

from ..source.file import Renumbering
from ..syntax.literals import quoted_name


class Chunk(NamedTuple):
    """A stretch of the result: the original from `offset` on, or text generated there.

    In a probe, `owner` answers for errors in the text. In the output, it is the `Inclusion` whose
    file `offset` counts in.
    """

    text: str
    offset: int
    is_generated: bool
    is_in_place: bool
    owner: Hashable
    # For generated text, the end of what it replaces.
    replaced_end: int = 0


class SourceMap:
    def __init__(self, chunks: list[Chunk]) -> None:
        self.chunks = chunks
        self.text = "".join(chunk.text for chunk in chunks)
        self._ends = list(accumulate(len(chunk.text) for chunk in chunks))

    def origin(self, position: int) -> tuple[int, Chunk]:
        """The offset in the original that a position in the result stands for."""
        index = min(bisect_right(self._ends, position), len(self.chunks) - 1)
        chunk = self.chunks[index]
        inside = 0 if chunk.is_generated else position - self._ends[index] + len(chunk.text)
        return chunk.offset + inside, chunk

    def positions(self, offsets: Iterable[int], owner: Hashable = None) -> dict[int, int]:
        """Where the original at each offset stands in the result: in place, or first copied.

        Given an `owner`, only its chunks count.
        """
        wanted, found = sorted(offsets), dict[int, int]()
        for chunk, end in zip(self.chunks, self._ends, strict=True) if wanted else ():
            if chunk.is_generated or owner not in (None, chunk.owner):
                continue
            stop = chunk.offset + len(chunk.text)
            for offset in wanted[bisect_left(wanted, chunk.offset) : bisect_left(wanted, stop)]:
                if chunk.is_in_place or offset not in found:
                    found[offset] = end - (stop - offset)
        return found


def line_directive(file: str, line: int, renumberings: Iterable[Renumbering]) -> str:
    """Tells the compiler that the next line is a physical `line` of `file`.

    `renumberings` are the file's own `#line` directives, which go on counting.
    """
    name, number = quoted_name(file), line
    for renumbering in renumberings:
        if renumbering.line <= line:
            number = renumbering.presumed + line - renumbering.line
            name = renumbering.quoted_name or name
    return f"#line {number} {name}"
