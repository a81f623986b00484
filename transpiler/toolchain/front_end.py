"""The command that the driver gives its front end, where every source of flags has had its say."""

from __future__ import annotations

import re

from .options import Option, parse_front_end

_GCC_COMMAND = re.compile(r"^ (.*?cc1plus(?:\.exe)?) (-E .*)", re.MULTILINE)
_CLANG_COMMAND = re.compile(r'^ "((?:[^"\\\n]|\\.)*)" -cc1 (.*)', re.MULTILINE)
_GCC_DRIVER_WORDS = re.compile(r"^COLLECT_GCC_OPTIONS=(.*)", re.MULTILINE)
_SINGLY_QUOTED = re.compile(r"'((?:[^']|'\\'')*)'")
_CLANG_WORD = re.compile(r'"((?:[^"\\]|\\.)*)"|(\S+)')


def front_end_program(messages: str) -> str | None:
    if found := _CLANG_COMMAND.search(messages):
        return _unescape(found[1])
    found = _GCC_COMMAND.search(messages)
    return found[1] if found else None


def front_end_options(messages: str) -> tuple[Option, ...]:
    """Empty if `messages`, which `-v` printed, show no such command."""
    if found := _CLANG_COMMAND.search(messages):
        words = (_unescape(quoted) or bare for quoted, bare in _CLANG_WORD.findall(found[2]))
        return parse_front_end(words)
    found = _GCC_COMMAND.search(messages)
    return parse_front_end(_gcc_words(found[2], messages)) if found else ()


def _gcc_words(command: str, messages: str) -> list[str]:
    """GCC quotes nothing here, but its list of the driver's options shows which hold spaces."""
    listed = _GCC_DRIVER_WORDS.search(messages)
    words = [w.replace("'\\''", "'") for w in _SINGLY_QUOTED.findall(listed[1] if listed else "")]
    spaced = sorted((word for word in words if " " in word), key=len, reverse=True)
    whole = "".join(rf"{re.escape(word)}(?!\S)|" for word in spaced)
    return re.findall(rf"{whole}\S+", command)


def _unescape(text: str) -> str:
    return re.sub(r"\\(.)", r"\1", text)
