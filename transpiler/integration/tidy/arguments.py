"""Reads clang-tidy's command line, with the two options that are ours."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...base.errors import SetupError
from ...toolchain import response_files

_OURS = ("clang-tidy", "enable")
# The value of one of these may be the next word.
_WITH_VALUE = frozenset(
    """
    clang-tidy enable checks config config-file exclude-header-filter export-fixes extra-arg
    extra-arg-before format-style header-filter line-filter load p removed-arg store-check-profile
    vfsoverlay warnings-as-errors
    """.split()  # noqa: SIM905
)
_QUESTIONS = ("version", "list-checks", "dump-config", "explain-config", "verify-config")
_HELP = ("h", "help", "help-hidden", "help-list", "help-list-hidden")


class _Option(NamedTuple):
    name: str
    value: str | None
    words: list[str]


class Arguments:
    """`flags` are the words after `--`, and None if there is no `--`."""

    def __init__(self, words: Sequence[str]) -> None:
        words = list(words)
        end = words.index("--") if "--" in words else len(words)
        self.flags = words[end + 1 :] if end < len(words) else None
        self.sources: list[str] = []
        self._options: list[_Option] = []
        rest = response_files.expand(words[:end], "")
        for word in rest:
            name, equals, value = word.removeprefix("-").removeprefix("-").partition("=")
            if word == "--":
                self.flags = [*rest, *(self.flags or [])]
            elif word == "-" or not word.startswith("-"):
                self.sources.append(word)
            elif equals or name not in _WITH_VALUE:
                self._options.append(_Option(name, value if equals else None, [word]))
            elif (following := next(rest, None)) is not None:
                self._options.append(_Option(name, following, [word, following]))
            else:
                raise SetupError(f"the option '{word}' needs a value")

    def values(self, name: str) -> list[str]:
        return [each.value or "" for each in self._options if each.name == name]

    def value(self, name: str) -> str | None:
        return next(reversed(self.values(name)), None)

    def is_on(self, name: str) -> bool:
        return self.value(name) in ("", "1", "true", "True", "TRUE")

    @property
    def asks_for_help(self) -> bool:
        return any(map(self.is_on, _HELP))

    @property
    def reads_no_source(self) -> bool:
        return not self.sources or any(map(self.is_on, (*_HELP, *_QUESTIONS)))

    def options(self, *without: str) -> list[str]:
        """Those that are clang-tidy's, as they were spelled."""
        kept = (each for each in self._options if each.name not in (*_OURS, *without))
        return [word for each in kept for word in each.words]

    def passed_on(self) -> list[str]:
        flags = [] if self.flags is None else ["--", *self.flags]
        return [*self.options(), *self.sources, *flags]
