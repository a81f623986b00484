"""Finds each `declcall ( expression )` in preprocessed text."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

from .brackets import Group, SyntaxProblem, read_group
from .lexer import LITERAL, WORD_CHARACTER, code_tokens


@dataclass(frozen=True, eq=False)
class Site:
    """A keyword with its parentheses. One that is malformed has a problem and no operand."""

    start: int
    end: int
    operand: Group | None
    problem: str | None = None


def find_words(text: str, pattern: str) -> Iterator[re.Match[str]]:
    """The matches of `pattern` that are whole words of code, outside literals and directives."""
    if not re.search(pattern, text):
        return
    word = rf"(?<!{WORD_CHARACTER})(?P<word>{pattern})(?!{WORD_CHARACTER})"
    for match in re.finditer(rf"(?m:^\#.*)|{LITERAL}|{word}", text):
        if match["word"]:
            yield match


def find_sites(text: str, keywords: str = "declcall") -> Iterator[Site]:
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
            yield Site(match.start(), match.end(), None, message)
            continue
        try:
            group = read_group(opener, tokens)
        except SyntaxProblem as problem:
            yield Site(match.start(), match.end(), None, f"in this {match[0]}, {problem.message}")
            if "nested" in problem.message:
                too_deep_until = text.find(";", match.end()) % (len(text) + 1)
            continue
        if group.items:
            yield Site(match.start(), group.end, group)
        else:
            message = f"the operand of {match[0]} is empty; write a call, as in {match[0]}(f(1))"
            yield Site(match.start(), group.end, None, message)


def has_lambda(group: Group) -> bool:
    """Whether a lambda may stand in the brackets, at any depth."""
    pending = [group]
    while pending:
        items = pending.pop().items
        shape = "".join(item.text[0] for item in items if isinstance(item, Group))
        if re.search(r"\[.*\{", shape):
            return True
        pending += [item for item in items if isinstance(item, Group)]
    return False


def shape_of(text: str, start: int, end: int) -> tuple[object, ...]:
    """The tokens of an expression, less the names that a redeclaration is free to change."""
    words = [token.text for token in code_tokens(text, start, end)]
    names: dict[str, int] = {}
    return tuple(
        names.setdefault(word, len(names))
        if word.isidentifier() and after != "(" and before not in (".", "->", "::")
        else word
        for before, word, after in zip(["", *words], words, [*words[1:], ""], strict=False)
    )
