"""Compilers hold back warnings about the tokens that a system header's macro made.

Where the output has an expansion in place of an invocation, each run of such tokens becomes a macro
again, which a system header of ours defines.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from ..cache.stamps import fingerprint
from ..source.alignment import Span
from ..source.origins import Origins
from ..syntax.lexer import IDENTIFIER, Token, code_tokens, one_line

_PREFIX = "DECLCALL_SYSTEM_"


class SystemText:
    def __init__(self, origins: Origins) -> None:
        self._origins = origins
        self._expanded = origins.expanded
        self._runs: dict[int, list[tuple[int, int]]] = {}
        self._macros: dict[str, str] = {}

    @property
    def definitions(self) -> str:
        return "".join(f"#define {name} {text}\n" for name, text in self._macros.items())

    def spelled(self, start: int, end: int) -> str:
        """A stretch of the expanded text, on one line."""
        expanded, pieces, done = self._expanded, [], start
        lines = range(expanded.index_at(start), expanded.index_at(max(end - 1, start)) + 1)
        spans = {s.start: s for line in lines for s in self._origins.spans(line) if s.is_macro}
        for span in spans.values():
            for first, last in self._runs_of(span):
                first, last = max(first, start), min(last, end)
                if first < last:
                    pieces += [one_line(expanded.text[done:first]), self._macro(first, last)]
                    done = last
        return "".join([*pieces, one_line(expanded.text[done:end])])

    def plain(self, text: str) -> str:
        """The text, with each macro of ours expanded."""
        return re.sub(rf"{_PREFIX}\w+", lambda name: self._macros.get(name[0], name[0]), text)

    def _macro(self, start: int, end: int) -> str:
        text = one_line(self._expanded.text[start:end])
        name = _PREFIX + fingerprint(text.encode("latin-1")).hex()[:12]
        self._macros[name] = text
        return f" {name} "

    def _runs_of(self, span: Span) -> list[tuple[int, int]]:
        if span.start not in self._runs:
            self._runs[span.start] = list(self._system_runs(span))
        return self._runs[span.start]

    def _system_runs(self, span: Span) -> Iterator[tuple[int, int]]:
        """All of an expansion but what reappears from the invocation and from the user's macros."""
        trace = self._expanded.trace
        macros = dict(self._origins.macros_behind(span))
        own = [m.text for m in macros.values() if not trace.is_in_system_header(m.position)]
        if len(own) == len(macros):
            return
        written = [*_stretches(span.tokens, set(macros))]
        for text in own:
            head = text[: text.find(")") + 1] if text.startswith("(") else ""
            replaced = {*macros, *re.findall(IDENTIFIER, head), "__VA_ARGS__", "#", "##"}
            written += _stretches(list(code_tokens(text, len(head))), replaced)
        made = list(code_tokens(self._expanded.text, span.start, span.end))
        words, is_own = [token.text for token in made], [False] * len(made)
        for stretch in written:
            for at in (i for i, word in enumerate(words) if word == stretch[0]):
                if words[at : at + len(stretch)] == stretch:
                    is_own[at : at + len(stretch)] = [True] * len(stretch)
        for is_users, indices in groupby(range(len(made)), is_own.__getitem__):
            if not is_users:
                run = list(indices)
                yield made[run[0]].start, made[run[-1]].end


def _stretches(tokens: Sequence[Token], replaced: set[str]) -> Iterator[list[str]]:
    """The runs of tokens that an expansion keeps as they are, unless they are only punctuation."""
    stretch: list[Token] = []
    # For each open parenthesis, whether it starts the arguments of a macro.
    is_invocation: list[bool] = []
    previous = ""
    for token in (*tokens, None):
        text = token.text if token else ""
        if text == "(":
            is_invocation.append(previous in replaced)
        is_separator = text in ("(", ",", ")") and is_invocation[-1:] == [True]
        if text == ")":
            del is_invocation[-1:]
        if token is None or is_separator or text in replaced:
            if any(each.kind != "punctuator" for each in stretch):
                yield [each.text for each in stretch]
            stretch = []
        else:
            stretch.append(token)
        previous = text
