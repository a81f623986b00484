"""A file as a tool reads it in place of the original, and the map between their bytes."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from typing import NamedTuple

Span = tuple[int, int]
_WORD = rb"[\w$\x80-\xff]"


class Change(NamedTuple):
    """`start` to `end` of the original became `first` to `last` of the view."""

    start: int
    end: int
    first: int
    last: int


class FileView:
    def __init__(self, original: bytes, edits: Iterable[tuple[int, int, bytes]] = ()) -> None:
        """Each of the `edits` replaces a span of the original. They are in order."""
        self.original = original
        self.changes: list[Change] = []
        text, done = bytearray(), 0
        for start, end, new in edits:
            gap = original[done:start]
            text += gap
            change = Change(start, end, len(text), len(text) + len(new))
            # The edits of one macro invocation are one change.
            if self.changes and not gap.strip() and (not gap or not new.strip()):
                change = self.changes.pop()._replace(end=end, last=change.last)
            self.changes.append(change)
            text += new
            done = end
        self.text = bytes(text + original[done:])

    @property
    def is_changed(self) -> bool:
        return bool(self.changes)

    def in_view(self, offset: int, is_end: bool = False) -> int:
        """A name that was replaced, as in the argument of a macro, leads to its first copy."""
        find = bisect_left if is_end else bisect_right
        index = find(self.changes, offset, key=lambda change: change.start) - 1
        if index < 0:
            return offset
        change = self.changes[index]
        if offset >= change.end:
            return change.last + offset - change.end
        for word in re.compile(_WORD + b"+").finditer(self.original, change.start, change.end):
            if word.start() <= offset <= word.end():
                rank = _occurrences(word[0], self.original, change.start, word.start())
                copies = _occurrences(word[0], self.text, change.first, change.last)
                if copies:
                    return copies[min(len(rank), len(copies) - 1)][0] + offset - word.start()
        return change.last if is_end else change.first

    def kept(self, first: int, last: int) -> Span | None:
        """The original of a span of the view, if nothing in it was generated or removed."""
        index = bisect_right(self.changes, first, key=lambda change: change.last)
        if index < len(self.changes) and self.changes[index].first < last:
            return None
        shift = self.changes[index - 1].end - self.changes[index - 1].last if index else 0
        return first + shift, last + shift

    def originals(self, first: int, last: int) -> list[Span]:
        """What a span of the view stands for. A span that reaches into a change takes all of it.

        Within a change, a name stands for each of its like in what was replaced, and all else for
        nothing.
        """
        if found := self.kept(first, last):
            return [found]
        index = bisect_right(self.changes, first, key=lambda change: change.last)
        left = self.changes[index]
        if left.first <= first and last <= left.last:
            name = self.text[first:last]
            is_name = re.fullmatch(_WORD + b"+", name)
            return _occurrences(name, self.original, left.start, left.end) if is_name else []
        right = self.changes[bisect_left(self.changes, last, key=lambda c: c.first) - 1]
        start = left.start - max(left.first - first, 0)
        return [(start, right.end + max(last - right.last, 0))]

    def is_generated(self, offset: int) -> bool:
        """Whether the byte at an offset of the view is."""
        return self.kept(offset, offset + 1) is None


def _occurrences(word: bytes, text: bytes, start: int, end: int) -> list[Span]:
    pattern = re.compile(b"(?<!%b)%b(?!%b)" % (_WORD, re.escape(word), _WORD))
    return [match.span() for match in pattern.finditer(text, start, end)]
