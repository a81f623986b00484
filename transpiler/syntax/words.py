"""Small facts about the words of preprocessed text."""

from __future__ import annotations

import re
from collections.abc import Iterator

from .brackets import Group
from .lexer import LITERAL, WORD_CHARACTER, code_tokens


def find_words(text: str, pattern: str) -> Iterator[re.Match[str]]:
    """The matches of `pattern` that are whole words of code, outside literals and directives."""
    word = rf"(?<!{WORD_CHARACTER})(?P<word>{pattern})(?!{WORD_CHARACTER})"
    sign, done = re.compile(pattern), 0
    while found := sign.search(text, done):
        # Only a raw string goes on from one line to the next, so most text can be passed over.
        raw = text.find('R"', done, found.start())
        start = max(done, text.rfind("\n", 0, found.start() if raw < 0 else raw) + 1)
        done = len(text) + 1
        for match in re.compile(rf"(?m:^\#.*)|{LITERAL}|{word}|\n").finditer(text, start):
            if match["word"]:
                yield match
            if match.end() > found.start():
                done = match.end()
                break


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
