"""The words of a depfile, escaped as Make and Ninja read them."""

from __future__ import annotations

import re

WORD = r"(?a)(?P<gap>(?:\s|\\\r?\n)*)(?P<word>(?:\\[^\r\n]|[^\s\\])+)"


def escaped(path: str) -> str:
    # A backslash is itself, except in a run that ends at a blank.
    path = re.sub(r"(\\*)([ \t])", r"\1\1\\\2", path)
    return path.replace("#", "\\#").replace(":", "\\:").replace("$", "$$")


def unescaped(word: str) -> str:
    word = re.sub(r"(\\*)\1\\([ \t])", r"\1\2", word)
    return word.replace("\\#", "#").replace("\\:", ":").replace("$$", "$")


def files_in(rules: str) -> list[str]:
    """The prerequisites. A target keeps its colon."""
    return [unescaped(match["word"]) for match in re.finditer(WORD, rules)]
