"""A shadow is an importable unit as libclang is to import it: the last probe of its lowering."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate
from typing import Any, NamedTuple

from ..base.diagnostics import Location
from ..clang.findings import Place
from ..rewrite.plan import Owner
from ..rewrite.source_map import SourceMap
from ..source.expanded import Expanded


class Shadow(NamedTuple):
    """In built-in types, for the cache. `legacy` is what the lowering left for importers."""

    text: bytes
    arguments: Sequence[str]
    legacy: Sequence[Any]
    # For each stretch of the text: its end, its offset in the expanded text, and who wrote it.
    ends: Sequence[int]
    stretches: Sequence[tuple[int, bool, tuple[int, str, int] | None]]
    # For each line of the expanded text: its offset, and its file and number.
    starts: Sequence[int]
    lines: Sequence[tuple[str, int]]

    @classmethod
    def of(
        cls, expanded: Expanded, probe: SourceMap, arguments: Sequence[str], legacy: Sequence[Any]
    ) -> Shadow:
        return cls(
            probe.text.encode("latin-1"),
            list(arguments),
            legacy,
            list(accumulate(len(chunk.text) for chunk in probe.chunks)),
            [(each.offset, each.is_generated, _plain(each.owner)) for each in probe.chunks],
            expanded.starts[:-1],
            [(line.inclusion.source.path, line.number) for line in expanded.lines],
        )

    def place(self, position: int) -> Place:
        """What an offset into the text stands for, as an importer sees it."""
        index = min(bisect_right(self.ends, position), len(self.ends) - 1)
        offset, is_generated, fields = self.stretches[index]
        owner = Owner(*fields) if fields else None
        if is_generated:
            return Place(None, None, owner, is_generated=True)
        offset += position - (self.ends[index - 1] if index else 0)
        line = bisect_right(self.starts, offset) - 1
        return Place(None, Location(*self.lines[line], offset - self.starts[line] + 1), owner)

    def location(self, line: int, column: int) -> Location | None:
        ahead = self.text.split(b"\n")[: line - 1]
        return self.place(sum(map(len, ahead)) + len(ahead) + column - 1).location


def _plain(owner: object) -> tuple[int, str, int] | None:
    return (owner.number, owner.role, owner.index) if isinstance(owner, Owner) else None
