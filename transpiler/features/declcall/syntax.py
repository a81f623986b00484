"""Finds each `declcall ( expression )` in preprocessed text."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from ...syntax.brackets import Group, SyntaxProblem, read_group
from ...syntax.lexer import code_tokens
from ...syntax.words import find_words


@dataclass(frozen=True, eq=False)
class Keyword:
    """A keyword with its parentheses. One that is malformed has a problem and no operand."""

    start: int
    end: int
    operand: Group | None
    problem: str | None = None
    is_too_deep: bool = False


def find_keywords(text: str, keywords: str = "declcall") -> Iterator[Keyword]:
    """Outer sites come before the sites in their operands."""
    too_deep_until = 0
    for match in find_words(text, keywords):
        if match.start() < too_deep_until:
            continue
        tokens = code_tokens(text, match.end())
        opener = next((token for token in tokens if token.kind != "directive"), None)
        if opener is None or opener.text != "(":
            message = (
                f"expected '(' after '{match[0]}', which is a keyword; rename it if it is a name"
            )
            yield Keyword(match.start(), match.end(), None, message)
            continue
        try:
            group = read_group(opener, tokens)
        except SyntaxProblem as problem:
            message, is_too_deep = (
                f"in this {match[0]}, {problem.message}",
                "nested" in problem.message,
            )
            yield Keyword(match.start(), match.end(), None, message, is_too_deep)
            if is_too_deep:
                too_deep_until = text.find(";", match.end()) % (len(text) + 1)
            continue
        if group.items:
            yield Keyword(match.start(), group.end, group)
        else:
            message = f"the operand of {match[0]} is empty; write a call, as in {match[0]}(f(1))"
            yield Keyword(match.start(), group.end, None, message)
