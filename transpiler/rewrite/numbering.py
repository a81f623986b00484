"""Gives the code of a probe the lines and file names that it has in the source.

The expanded text lacks both, and a constant may depend on them through `std::source_location`.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ..source.expanded import Expanded
from ..source.trace import Inclusion
from .source_map import Chunk, SourceMap, line_directive


def numbered(expanded: Expanded, chunks: Iterable[Chunk]) -> list[Chunk]:
    """With a `#line` directive wherever one is needed. A unit that cannot tell gets none."""
    return list(_numbered(expanded, chunks) if expanded.asks_for_location else chunks)


def numbered_text(expanded: Expanded, stretches: Iterable[tuple[int, int]]) -> SourceMap:
    chunks = (Chunk(expanded.masked[a:b], a, False, True, None) for a, b in stretches)
    return SourceMap(numbered(expanded, chunks))


def _numbered(expanded: Expanded, chunks: Iterable[Chunk]) -> Iterator[Chunk]:
    file: Inclusion | None = None
    line = 0
    for chunk in chunks:
        done = counted = 0
        for start, inclusion, number in () if chunk.is_generated else _lines(expanded, chunk):
            line += chunk.text.count("\n", counted, start)
            counted = start
            if (inclusion, number) != (file, line):
                if done < start:
                    yield chunk._replace(text=chunk.text[done:start], offset=chunk.offset + done)
                renumberings, offset = expanded.renumberings[inclusion], chunk.offset + start
                text = f"\n{line_directive(inclusion.source.name, number, renumberings)}\n"
                yield Chunk(text, offset, True, False, chunk.owner, offset)
                file, line, done = inclusion, number, start
        line += chunk.text.count("\n", counted)
        yield chunk._replace(text=chunk.text[done:], offset=chunk.offset + done)


def _lines(expanded: Expanded, chunk: Chunk) -> Iterator[tuple[int, Inclusion, int]]:
    """Where in the chunk each line of code starts, with its file and its number."""
    text, end = expanded.text, chunk.offset + len(chunk.text)
    for index in range(expanded.index_at(chunk.offset), expanded.index_at(end - 1) + 1):
        first, line = expanded.starts[index], expanded.lines[index]
        start = max(first, chunk.offset)
        if text[first] != "#" and text[start : min(end, expanded.starts[index + 1])].strip():
            # A raw string may span lines.
            yield start - chunk.offset, line.inclusion, line.number + text.count("\n", first, start)
