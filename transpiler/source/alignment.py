"""Pairs the tokens of the expanded text with the source tokens that they came from.

A token that no macro made is paired with itself. A macro invocation is paired, as a whole, with
its whole expansion. Where the split between two invocations is in doubt, they count as one.
"""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from ..syntax.lexer import IDENTIFIER, Token, code_tokens, lex
from .expanded import Expanded
from .file import Source
from .trace import Inclusion

_BUILT_IN = re.compile(
    r"__(?:LINE|FILE|FILE_NAME|BASE_FILE|COUNTER|DATE|TIME|TIMESTAMP|INCLUDE_LEVEL)__"
    r"|(_Pragma|__has_(?:builtin|feature|extension|(?:cpp_|c_)?attribute))"
)
_MAX_LINES_BACK = 64


class Span(NamedTuple):
    """`start` to `end` of the expanded text came from `tokens` of the source."""

    start: int
    end: int
    tokens: Sequence[Token]
    is_macro: bool


class Alignment:
    """For one inclusion. Works a passage at a time: whole lines that no invocation crosses."""

    def __init__(self, expanded: Expanded, inclusion: Inclusion, indices: list[int]) -> None:
        self._expanded = expanded
        self._source = inclusion.source
        self._tokens, self._breaks = _code_of(inclusion.source)
        self._indices = sorted(indices, key=lambda index: expanded.lines[index].number)
        self._numbers = [expanded.lines[index].number for index in self._indices]
        self._passages: dict[int, int] = {}
        self._spans: dict[int, list[Span] | None] = {}
        first = last_line = 0
        for index, number in zip(self._indices, self._numbers, strict=True):
            if number > last_line and self._is_directive(index, number):
                continue
            if number > last_line:
                first = self._first_token(number)
                last = self._runs(first, expanded.lines[index].position)[-1][1]
                last_line = self._source.line_of(self._tokens[last - 1].end - 1) if last else 0
            self._passages[index] = first

    def spans(self, index: int) -> list[Span] | None:
        """The passage that holds a line of the expanded text; None if it cannot be matched."""
        first = self._passages.get(index)
        if first is None:
            return []
        if first not in self._spans:
            self._spans[first] = self._align(first, self._expanded.lines[index].position)
        return self._spans[first]

    def _is_directive(self, index: int, number: int) -> bool:
        """A `#pragma` that `_Pragma` has made is none: its line of the source holds code."""
        text, start = self._expanded.text, self._expanded.starts[index]
        if not text.startswith("#pragma", start) or not 0 < number <= len(self._source.line_starts):
            return text.startswith("#", start)
        offset = self._source.line_starts[number - 1]
        following = bisect_left(self._tokens, offset, key=lambda token: token.start)
        starts = (token.start for token in self._tokens[following : following + 1])
        return number not in map(self._source.line_of, starts)

    def _first_token(self, number: int) -> int:
        starts = self._source.line_starts
        offset = starts[min(number, len(starts)) - 1]
        index = bisect_left(self._tokens, offset + 1, key=lambda token: token.end)
        return self._breaks[bisect_right(self._breaks, min(index, len(self._tokens) - 1)) - 1]

    def _align(self, first: int, position: int) -> list[Span] | None:
        # An invocation that expands to nothing may have begun on an earlier line, and GCC does
        # not report what `#pragma pop_macro` restores.
        at = bisect_left(self._breaks, first)
        for start in reversed(self._breaks[max(at - _MAX_LINES_BACK, 0) : at + 1]):
            for moment in (position, None):
                runs = self._runs(start, moment)
                if runs[-1][1] > first and (spans := self._match(runs)) is not None:
                    return spans
        return None

    def _runs(self, first: int, position: int | None) -> list[tuple[int, int]]:
        """Token ranges of a passage: plain ones, with an invocation between each two."""
        runs = []
        plain = index = first
        end = self._line_end(first)
        while index < end:
            after = self._invocation_end(index, position)
            if after > index:
                runs += [(plain, index), (index, after)]
                plain, end = after, self._line_end(after - 1)
            index = max(after, index + 1)
        return [*runs, (plain, end)]

    def _line_end(self, index: int) -> int:
        return self._breaks[min(bisect_right(self._breaks, index), len(self._breaks) - 1)]

    def _definition(self, name: str, position: int | None) -> str | None:
        trace = self._expanded.trace
        if name in trace.macros:
            if position is None:
                return trace.first_definition(name)
            macro = trace.macro_at(name, position)
            return macro.text if macro else None
        built_in = _BUILT_IN.fullmatch(name) if name[0] == "_" else None
        return ("() 0" if built_in[1] else " 0") if built_in else None

    def _invocation_end(self, index: int, position: int | None) -> int:
        token = self._tokens[index]
        text = self._definition(token.text, position) if token.kind == "identifier" else None
        if text is None:
            return index
        end = index + 1
        if text.startswith("(") and (end := self._skip_arguments(end)) == index + 1:
            return index
        if self._may_take_more(text, position):
            while (further := self._skip_arguments(end)) > end:
                end = further
        return end

    def _may_take_more(self, text: str, position: int | None) -> bool:
        """Whether the expansion could end in the name of a macro that takes arguments."""
        if text.startswith("("):
            return bool(re.search(r"[\w)]\s*\Z", text))
        return any(self._definition(name, position) for name in re.findall(IDENTIFIER, text))

    def _skip_arguments(self, index: int) -> int:
        depth = 0
        for end in range(index, len(self._tokens)):
            depth += {"(": 1, ")": -1}.get(self._tokens[end].text, 0)
            if depth <= 0:
                return end + 1 if end > index else index
        return index

    def _match(self, runs: list[tuple[int, int]]) -> list[Span] | None:
        expanded, tokens = self._expanded, self._tokens
        low = bisect_left(self._numbers, self._source.line_of(tokens[runs[0][0]].start))
        high = bisect_right(self._numbers, self._source.line_of(tokens[runs[-1][1] - 1].end - 1))
        made = [
            token
            for index in sorted(self._indices[low:high])
            for token in code_tokens(expanded.text, *expanded.starts[index : index + 2])
            if token.kind != "directive" or (len(runs) > 1 and "_macro(" not in token.text)
        ]
        plain = runs[::2]
        words = [_word(token) for token in made]
        needles = [[_word(token) for token in tokens[a:b]] for a, b in plain]
        early = _place(needles, words)
        late = _place([needle[::-1] for needle in needles[::-1]], words[::-1])
        if early is None or late is None:
            return None
        spans = []
        used, source_used = 0, plain[0][0]
        for (a, b), at, mirrored in zip(plain, early, reversed(late), strict=True):
            if at != len(words) - mirrored - (b - a):
                continue
            if at > used:
                spans.append(Span(made[used].start, made[at - 1].end, tokens[source_used:a], True))
            pairs = zip(made[at:], tokens[a:b], strict=False)
            spans += [Span(token.start, token.end, (origin,), False) for token, origin in pairs]
            used, source_used = at + b - a, b
        return spans


def _place(needles: list[list[str]], words: list[str]) -> list[int] | None:
    """The earliest places for the runs in order, with the first and the last at the very ends."""
    places = []
    at = 0
    for index, needle in enumerate(needles):
        latest = len(words) - len(needle)
        low = max(at, latest) if index == len(needles) - 1 else at
        options = range(low, (min(latest, 0) if index == 0 else latest) + 1)
        found = next((i for i in options if words[i : i + len(needle)] == needle), None)
        if found is None:
            return None
        places.append(found)
        at = found + len(needle)
    return places


def _word(token: Token) -> str:
    """What is left of a token to compare: compilers respell accented names and raw strings."""
    if token.kind == "identifier" and ("\\" in token.text or not token.text.isascii()):
        return "name"
    return "literal" if token.kind == "literal" and token.text[-1] == '"' else token.text


def _code_of(source: Source) -> tuple[list[Token], list[int]]:
    """The tokens outside directives, and the index at which each logical line starts."""
    tokens: list[Token] = []
    breaks = [0]
    in_directive = False
    for token in lex(source.text):
        if token.kind == "newline":
            in_directive = False
            if breaks[-1] < len(tokens):
                breaks.append(len(tokens))
        elif token.text == "#" and breaks[-1] == len(tokens):
            in_directive = True
        elif not in_directive and token.kind not in ("space", "comment"):
            tokens.append(token)
    if breaks[-1] < len(tokens):
        breaks.append(len(tokens))
    return tokens, breaks
