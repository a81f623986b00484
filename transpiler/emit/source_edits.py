"""Carries changes to the expanded text back to the files that the user wrote.

Only tokens are ever deleted, so comments and line breaks stay. A change inside a macro invocation
replaces the invocation by its expansion.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..rewrite.source_map import Chunk
from ..source.alignment import Span
from ..source.file import NEWLINE, Source
from ..source.origins import Origins
from ..source.trace import Inclusion
from ..syntax.lexer import Token, code_tokens, one_line
from .system_text import SystemText


class SourceEdit(NamedTuple):
    """Replaces `start` to `end` of a file.

    Text that is new has the `position` in the trace that tells which macros are live there.
    A `header` is inlined ahead of the text. With `is_in_code`, the edit ends outside of directives
    and of the arguments of macros, so that a directive may follow.
    """

    start: int
    end: int
    text: str
    position: int | None = None
    header: Inclusion | None = None
    is_in_code: bool = False


class _Change(NamedTuple):
    start: int
    end: int
    text: str


@dataclass
class _Touched:
    span: Span
    line_index: int
    before: str = ""
    after: str = ""
    is_deleted: bool = False
    inside: list[_Change] = field(default_factory=list)


class SourceEdits:
    def __init__(
        self,
        origins: Origins,
        chunks: Sequence[Chunk],
        system_text: SystemText | None,
        uses_macros: bool,
    ) -> None:
        """With `uses_macros`, the main file's macros still count as used once they are expanded."""
        self._system_text = system_text
        self._uses_macros = uses_macros
        self._origins = origins
        self._expanded = origins.expanded
        self._touched: dict[int, _Touched] = {}
        self.by_inclusion: dict[Inclusion, list[SourceEdit]] = {}
        self.at_the_end = ""
        for change in self._changes(chunks):
            self._place(change)
        for touched in self._touched.values():
            line = self._expanded.lines[touched.line_index]
            if edits := list(self._edits(touched, line.inclusion.source, line.position)):
                self.by_inclusion.setdefault(line.inclusion, []).extend(edits)

    def _place(self, change: _Change) -> None:
        start, end, text = change
        for touched in self._overlapping(start, end):
            span = touched.span
            if start <= span.start and span.end <= end:
                touched.is_deleted = True
                touched.before += text
            else:
                touched.inside.append(_Change(max(start, span.start), min(end, span.end), text))
            text = ""
        if not text:
            return
        if following := next(self._overlapping(start, start + 1), None):
            following.before += text
        elif self._expanded.text.startswith("#pragma", start):
            self._place_ahead_of_directive(start, text)
        elif start < len(self._expanded.text) and (
            last := next(self._overlapping(start - 1, start))
        ):
            last.after += text
        else:
            self.at_the_end += text

    def _place_ahead_of_directive(self, offset: int, text: str) -> None:
        inclusion, number, position = self._expanded.lines[self._expanded.index_at(offset)]
        line_start = inclusion.source.line_starts[number - 1]
        start = next(d.start for d in inclusion.source.directives if d.end >= line_start)
        self.by_inclusion.setdefault(inclusion, []).append(SourceEdit(start, start, text, position))

    def _overlapping(self, start: int, end: int) -> Iterator[_Touched]:
        expanded, done = self._expanded, -1
        for index in range(expanded.index_at(start), expanded.index_at(max(end - 1, start)) + 1):
            spans = self._origins.spans(index)
            for at in range(bisect_right(spans, start, key=lambda span: span.end), len(spans)):
                span = spans[at]
                if span.start >= end:
                    break
                if span.start > done:
                    done = span.start
                    yield self._touched.setdefault(span.start, _Touched(span, index))

    def _edits(self, touched: _Touched, source: Source, position: int) -> Iterator[SourceEdit]:
        tokens = touched.span.tokens
        start, end = tokens[0].start, tokens[-1].end
        if before := touched.before + (self._expansion(touched) if touched.inside else ""):
            yield SourceEdit(start, start, before, position, is_in_code=True)
        if (touched.inside or touched.is_deleted) and self._must_expand(touched):
            yield SourceEdit(start, start, " DECLCALL_COUNT(")
            yield SourceEdit(end, end, ")")
            yield SourceEdit(end, end, "", is_in_code=True)
        elif touched.inside or touched.is_deleted:
            yield from _deletions(tokens, source)
        if touched.after:
            yield SourceEdit(end, end, touched.after, position, is_in_code=True)

    def _expansion(self, touched: _Touched) -> str:
        done, pieces = touched.span.start, []
        for start, end, added in touched.inside:
            pieces += [self._copy(done, start), added]
            done = end
        expansion = "".join([*pieces, self._copy(done, touched.span.end)])
        if "\n" in expansion or not _is_balanced(expansion):
            return f" {expansion} "
        return f"DECLCALL_EXPANSION({expansion})"

    def _copy(self, start: int, end: int) -> str:
        if self._system_text:
            return self._system_text.spelled(start, end)
        return one_line(self._expanded.text[start:end])

    def _must_expand(self, touched: _Touched) -> bool:
        """Whether an invocation that is replaced has an effect besides its expansion."""
        span, trace = touched.span, self._expanded.trace
        if not span.is_macro:
            return False
        macros = [macro for _, macro in self._origins.macros_behind(span)]
        if self._uses_macros and any(trace.inclusion_at(m.position) is trace.main for m in macros):
            return True
        texts = [*(token.text for token in span.tokens), *(macro.text for macro in macros)]
        return bool(touched.inside) and any("__COUNTER__" in text for text in texts)

    def _changes(self, chunks: Sequence[Chunk]) -> Iterator[_Change]:
        """What stands between the stretches that stay in place."""
        done, added, length = 0, "", len(self._expanded.text)
        for chunk in chunks:
            end = chunk.offset + len(chunk.text)
            if not chunk.is_in_place:
                added += chunk.text if chunk.is_generated else self._copy(chunk.offset, end)
                continue
            if added or chunk.offset > done:
                yield _Change(done, chunk.offset, added)
            done, added = end, ""
        if added or done < length:
            yield _Change(done, length, added)


def _deletions(tokens: Sequence[Token], source: Source) -> Iterator[SourceEdit]:
    """Blanks between the tokens go too. A line splice inside one leaves its line break."""
    for token, following in zip(tokens, [*tokens[1:], None], strict=True):
        end = token.end
        if following and not source.text[end : following.start].strip(" "):
            end = following.start
        breaks = "".join(NEWLINE.findall(source.text, token.start, end))
        yield SourceEdit(token.start, end, breaks, is_in_code=True)


def _is_balanced(text: str) -> bool:
    depth = 0
    for token in code_tokens(text):
        depth += (token.text == "(") - (token.text == ")")
        if depth < 0:
            return False
    return depth == 0
