"""Applies nested rewrites to the expanded text, remembering where each stretch came from."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple

from .plan import Keep, Owned, Piece, Rewrite
from .source_map import Chunk, SourceMap


class _Context(NamedTuple):
    rewrite: int
    in_place: bool
    quiet: bool
    owner: Hashable


def rendered(text: str, rewrites: Iterable[Rewrite]) -> SourceMap:
    return SourceMap(chunks_of(text, rewrites))


def chunks_of(text: str, rewrites: Iterable[Rewrite]) -> list[Chunk]:
    return _Renderer(text, rewrites).chunks


def without(chunks: Iterable[Chunk], gaps: Sequence[tuple[int, int]]) -> Iterator[Chunk]:
    """Cuts stretches of the original, which are in order, out of the text that stands in place."""
    for chunk in chunks:
        if not (gaps and chunk.is_in_place):
            yield chunk
            continue
        done, stop = chunk.offset, chunk.offset + len(chunk.text)
        inside = gaps[bisect_left(gaps, (done,)) : bisect_left(gaps, (stop,))]
        for start, end in (*(gap for gap in inside if gap[1] <= stop), (stop, stop)):
            if done < start:
                text = chunk.text[done - chunk.offset : start - chunk.offset]
                yield chunk._replace(text=text, offset=done)
            done = end


class _Renderer:
    def __init__(self, text: str, rewrites: Iterable[Rewrite]) -> None:
        self._text = text
        # Of two rewrites of the same tokens, the one that was added first is the outer one.
        self._rewrites = sorted(rewrites, key=lambda r: (r.start, r.end > r.start, -r.end))
        self._starts = [rewrite.start for rewrite in self._rewrites]
        self.chunks: list[Chunk] = []
        self._add_range(0, len(text) + 1, _Context(-1, True, False, None))

    def _add_range(self, start: int, end: int, context: _Context) -> None:
        index = bisect_left(self._starts, start)
        if context.rewrite >= 0 and start == self._starts[context.rewrite]:
            index = context.rewrite + 1
        while index < len(self._starts) and self._starts[index] < end:
            rewrite = self._rewrites[index]
            if rewrite.start >= start and rewrite.end <= end:
                self._add_source(start, rewrite.start, context)
                pieces = rewrite.quiet if context.quiet and rewrite.quiet else rewrite.pieces
                self._add_pieces(pieces, context._replace(rewrite=index))
                start = rewrite.end
            index += 1
        self._add_source(start, end, context)

    def _add_source(self, start: int, end: int, context: _Context) -> None:
        if text := self._text[start:end]:
            self.chunks.append(Chunk(text, start, False, context.in_place, context.owner))

    def _add_pieces(self, pieces: Sequence[Piece], context: _Context) -> None:
        for piece in pieces:
            if isinstance(piece, str):
                if piece:
                    rewrite = self._rewrites[context.rewrite]
                    chunk = Chunk(piece, rewrite.start, True, False, context.owner, rewrite.end)
                    self.chunks.append(chunk)
            elif isinstance(piece, Owned):
                owner = context.owner if context.quiet else piece.owner
                self._add_pieces(piece.pieces, context._replace(owner=owner))
            elif isinstance(piece, Keep):
                inner = context._replace(quiet=context.quiet or piece.quiet)
                self._add_range(piece.start, piece.end, inner)
            else:
                inner = context._replace(quiet=context.quiet or not piece.observed, in_place=False)
                self._add_range(piece.start, piece.end, inner)
