"""From an offset in the expanded text back to the user's file."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import islice, takewhile

from ..base.diagnostics import Diagnostic, Location
from ..base.errors import LowerError
from ..syntax.lexer import IDENTIFIER, Token, code_tokens, readable
from .alignment import Alignment, Span
from .expanded import Expanded
from .file import Source
from .trace import Inclusion, Macro


class Origins:
    def __init__(self, expanded: Expanded) -> None:
        self.expanded = expanded
        self._alignments: dict[Inclusion, Alignment] = {}

    @cached_property
    def _indices(self) -> dict[Inclusion, list[int]]:
        indices: dict[Inclusion, list[int]] = {}
        for index, line in enumerate(self.expanded.lines):
            indices.setdefault(line.inclusion, []).append(index)
        return indices

    def _spans(self, index: int) -> list[Span] | None:
        inclusion = self.expanded.lines[index].inclusion
        if inclusion not in self._alignments:
            alignment = Alignment(self.expanded, inclusion, self._indices[inclusion])
            self._alignments[inclusion] = alignment
        return self._alignments[inclusion].spans(index)

    def align(self, offsets: Iterable[int]) -> None:
        """Does now the work that an edit at each offset will need."""
        for index in set(map(self.expanded.index_at, offsets)):
            self._spans(index)

    def spans(self, index: int) -> list[Span]:
        """The spans of the passage that holds a line of the expanded text."""
        spans = self._spans(index)
        if spans is None:
            line = self.expanded.lines[index]
            message = (
                "cannot match this line with what the preprocessor made of it, so it cannot be "
                "edited; a #line directive must have a literal number and file name"
            )
            raise LowerError(line.inclusion.source.diagnostic(message, line.number, 1))
        return spans

    def location(self, offset: int) -> Location:
        source, line, column, _ = self._find(offset)
        return Location(source.name, line, column)

    def diagnostic(
        self, offset: int, message: str, *notes: Diagnostic, end: int | None = None
    ) -> Diagnostic:
        """Points at the text as written; within an expansion, with a note at the macro.

        Its range is the token at `offset`, or all tokens up to the offset `end`.
        """
        source, line, column, span = self._find(offset)
        found = source.diagnostic(message, line, column)
        found = replace(found, notes=(*self._macro_notes(offset, span), *notes))
        last = self._end_of(offset, end) if end is not None else None
        # A macro may put its arguments in another order, and a range may leave the file.
        if last and last.file == source.name and (last.line, last.column) > (line, column):
            return replace(found, end=last)
        return found

    def _end_of(self, start: int, end: int) -> Location | None:
        """Where the last token of a range ends as written, or the invocation that made it."""
        tokens = list(code_tokens(self.expanded.text, start, end))
        if not tokens:
            return None
        source, line, column, span = self._find(tokens[-1].start)
        if span:
            return source.location(span.tokens[-1].end)
        return source.diagnostic("", line, column).end

    def macros_behind(self, span: Span) -> Iterator[tuple[str, Macro]]:
        """The macros that an invocation may reach, the nearest first."""
        position = self.expanded.lines[self.expanded.index_at(span.start)].position
        names = list(dict.fromkeys(token.text for token in span.tokens))
        for name in names:
            if macro := self.expanded.trace.macro_at(name, position):
                yield name, macro
                names += sorted(set(re.findall(IDENTIFIER, macro.text or "")) - set(names))

    def _find(self, offset: int) -> tuple[Source, int, int, Span | None]:
        expanded = self.expanded
        index = expanded.index_at(offset)
        inclusion, number, _ = expanded.lines[index]
        source = inclusion.source
        start = expanded.starts[index]
        if source.line_text(number).startswith(expanded.text[start : offset + 8].rstrip()):
            return source, number, offset - start + 1, None
        spans = self._spans(index)
        if not spans:
            return source, number, 1, None
        span = spans[max(bisect_right(spans, offset, key=lambda span: span.start) - 1, 0)]
        written = self._written_token(offset, span) if span.is_macro else span.tokens[0]
        place = source.location((written or span.tokens[0]).start)
        return source, place.line, place.column, None if written else span

    def _written_token(self, offset: int, span: Span) -> Token | None:
        """The token of a macro's arguments that reappears at `offset`, going by what follows."""
        made = [token.text for token in islice(code_tokens(self.expanded.text, offset), 24)]

        def agreement(index: int) -> int:
            pairs = zip(made, span.tokens[index : index + len(made)], strict=False)
            return sum(1 for _ in takewhile(lambda pair: pair[0] == pair[1].text, pairs))

        best = max(range(len(span.tokens)), key=agreement)
        in_a_body = any(self._uses(offset, span))
        return span.tokens[best] if agreement(best) >= (4 if in_a_body else 1) else None

    def _uses(self, offset: int, span: Span) -> Iterator[tuple[str, Macro, str]]:
        word = next(code_tokens(self.expanded.text, offset), None)
        for name, macro in self.macros_behind(span):
            if word and word.text in re.findall(rf"{IDENTIFIER}|\S", macro.text or ""):
                yield name, macro, word.text

    def _macro_notes(self, offset: int, span: Span | None) -> Iterator[Diagnostic]:
        for name, macro, word in islice(self._uses(offset, span), 1) if span else ():
            if line := self.expanded.definitions.get(macro.position):
                source = line.inclusion.source
                at = source.line_starts[min(line.number, len(source.line_starts)) - 1]
                directive = next((d for d in source.directives if d.end >= at), None)
                if directive:
                    at = directive.body_start + max(directive.body.find(word), 0)
                place, message = source.location(at), f"expanded from macro '{readable(name)}'"
                yield source.diagnostic(message, place.line, place.column)
