"""Reads and writes `@file` arguments as GCC and Clang do."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator

from ..base.errors import SetupError


def expand(words: Iterable[str], cwd: str, open_files: tuple[str, ...] = ()) -> Iterator[str]:
    """Replace each `@file` with its words. Nested names are relative to `cwd` too."""
    for word in words:
        if not word.startswith("@"):
            yield word
            continue
        path = os.path.realpath(os.path.join(cwd, word[1:]))
        if path in open_files:
            raise SetupError(f"the response file '{word[1:]}' includes itself")
        try:
            with open(path, "rb") as file:
                text = os.fsdecode(file.read().removeprefix(b"\xef\xbb\xbf"))
        except OSError as error:
            message = f"cannot read the response file '{word[1:]}': {error.strerror}"
            raise SetupError(message) from None
        if "\0" in text:
            raise SetupError(f"the response file '{word[1:]}' is not UTF-8 text")
        yield from expand(_split(text), cwd, (*open_files, path))


def join(words: Iterable[str]) -> bytes:
    """The contents of a response file that holds `words`."""
    escaped = (word.replace("\\", "\\\\").replace('"', '\\"') for word in words)
    return os.fsencode("".join(f'"{word}"\n' for word in escaped))


def _split(text: str) -> Iterator[str]:
    """Unlike in a shell, a backslash escapes inside either kind of quotes."""
    word: str | None = None
    quote = ""
    characters = iter(text)
    for character in characters:
        if character == "\\":
            word = (word or "") + next(characters, "")
        elif character == quote:
            quote = ""
        elif not quote and character in "'\"":
            word, quote = word or "", character
        elif not quote and character in " \t\r\n\f\v":
            if word is not None:
                yield word
            word = None
        else:
            word = (word or "") + character
    if word is not None:
        yield word
