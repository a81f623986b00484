"""Dependency rules, escaped as Make and Ninja read them."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence

from ..base.errors import SetupError

_WORD = r"(?:\\[^\r\n]|[^\s\\])+"


def rules(target: str, files: Sequence[str], *, is_phony: bool = True) -> bytes:
    """`target` needs `files`. An empty rule for each but the first lets Make outlive a header."""
    text = f"{_escape(target)}:{_continued(files)}\n"
    return os.fsencode(text + (_empty_rules(files[1:]) if is_phony else ""))


def corrected(written: bytes, stand_in: str, files: Sequence[str], *, is_phony: bool) -> bytes:
    """A compiler's rules, with `files` where they name `stand_in`. The first file takes its place.

    The others are added unless the rules have them already.
    """
    text = os.fsdecode(written)
    words = {
        os.path.abspath(_unescape(word[0])): word
        for word in reversed(list(re.finditer(_WORD, text, re.ASCII)))
    }
    found = words.get(os.path.abspath(stand_in))
    if found is None:
        return written
    added = [file for file in files[1:] if os.path.abspath(file) not in words]
    names = _escape(files[0]) + _continued(added)
    text = f"{text[: found.start()]}{names}{text[found.end() :]}"
    return os.fsencode(text + (_empty_rules(added) if is_phony else ""))


def _continued(files: Sequence[str]) -> str:
    return "".join(f" \\\n {_escape(file)}" for file in files)


def _empty_rules(files: Sequence[str]) -> str:
    return "".join(f"\n{_escape(file)}:\n" for file in files)


def _escape(path: str) -> str:
    if "\n" in path or "\r" in path:
        raise SetupError(f"a depfile cannot name {path!r}, which holds a line break")
    # A backslash is itself, except in a run that ends at a blank.
    path = re.sub(r"(\\*)([ \t])", r"\1\1\\\2", path)
    return path.replace("#", "\\#").replace(":", "\\:").replace("$", "$$")


def _unescape(word: str) -> str:
    word = re.sub(r"(\\*)\1\\([ \t])", r"\1\2", word)
    return word.replace("\\#", "#").replace("\\:", ":").replace("$$", "$")
