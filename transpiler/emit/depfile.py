"""Dependency rules, escaped as Make and Ninja read them."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence

from ..base.errors import SetupError
from ..syntax.make_rules import WORD, escaped, files_in, unescaped


def rules(target: str, files: Sequence[str], *, is_phony: bool = True) -> bytes:
    """`target` needs `files`. An empty rule for each but the first lets Make outlive a header."""
    text = f"{_escape(target)}:{_continued(files)}\n"
    return os.fsencode(text + (_empty_rules(files[1:]) if is_phony else ""))


def renamed(written: bytes, names: Mapping[str, str | None]) -> bytes:
    """A compiler's rules, with another name for each file in `names`, or with none.

    Like the compiler, this lists a file once, and without a leading `./`.
    """
    new = {os.path.abspath(old): name for old, name in names.items()}
    spelled = {name: _escape(re.sub(r"\A(\./+)+", "", name)) for name in names.values() if name}
    originals, listed = set(spelled.values()), set[str]()

    def rename(match: re.Match[str]) -> str:
        word, colon = match["word"], ""
        if word.endswith(":") and not word.endswith("\\:"):
            word, colon = word[:-1], ":"
        name = new.get(os.path.abspath(unescaped(word)), "")
        word = spelled[name] if name else word
        if name is None or (word in originals and word + colon in listed):
            return ""
        listed.add(word + colon)
        return match["gap"] + word + colon

    text = os.fsdecode(written)
    is_ours = any(os.path.abspath(name) in new for name in files_in(text))
    return os.fsencode(re.sub(WORD, rename, text)) if is_ours else written


def _continued(files: Sequence[str]) -> str:
    return "".join(f" \\\n {_escape(file)}" for file in files)


def _empty_rules(files: Sequence[str]) -> str:
    return "".join(f"\n{_escape(file)}:\n" for file in files)


def _escape(path: str) -> str:
    if "\n" in path or "\r" in path:
        raise SetupError(f"a depfile cannot name {path!r}, which holds a line break")
    return escaped(path)
