"""A user's file, read on first use."""

from __future__ import annotations

import os
import re
from bisect import bisect_right
from functools import cached_property
from typing import NamedTuple

from ..base.diagnostics import Diagnostic, Location
from ..base.errors import SetupError
from ..base.paths import is_same_file
from ..base.workspace import WORKSPACE
from ..syntax.directives import Directive, find_directives
from ..syntax.lexer import lex
from .encoding import Encoding

NEWLINE = re.compile(r"\r\n?|\n")
_ONCE = re.compile(r'^\s*_Pragma\s*\(\s*"once"', re.MULTILINE)


class Renumbering(NamedTuple):
    """A `#line` directive: the physical line after it, and what it calls that line."""

    line: int
    presumed: int
    quoted_name: str | None


class Source:
    """`name` is how the compiler spells the file, `path` is where to open it."""

    def __init__(self, name: str, path: str, encoding: Encoding | None = None) -> None:
        self.name = name
        self.path = path
        self._encoding = encoding or Encoding()

    @property
    def folder(self) -> str:
        return os.path.dirname(self.path)

    @cached_property
    def text(self) -> str:
        try:
            return self._encoding.decoded(WORKSPACE.read(self.path))
        except OSError as error:
            raise SetupError(f"cannot read '{self.name}': {error.strerror}") from None

    @cached_property
    def line_starts(self) -> list[int]:
        return [0, *(match.end() for match in NEWLINE.finditer(self.text))]

    @cached_property
    def directives(self) -> list[Directive]:
        return find_directives(self.text)

    @cached_property
    def is_once(self) -> bool:
        if "once" not in self.text:
            return False
        return any(each.is_pragma_once for each in self.directives) or bool(_ONCE.search(self.text))

    @cached_property
    def renumberings(self) -> list[Renumbering]:
        if not re.search(r"#[ \t]*(?:line\b|\d)", self.text):
            return []
        found = []
        for directive in self.directives:
            words = f"{directive.name} {directive.body}"
            if match := re.match(r'(?:line )?(\d+)\s*("(?:[^"\\]|\\.)*")?', words):
                found.append(Renumbering(self.line_of(directive.end) + 1, int(match[1]), match[2]))
        return found

    def is_file(self, path: str) -> bool:
        return self.path == path or is_same_file(self.path, path)

    def counts_as(self, path: str) -> bool:
        """Whether `#pragma once` in this file may cover the other: GCC compares their contents."""
        if self.is_file(path):
            return True
        is_as_long = WORKSPACE.size(path) == WORKSPACE.size(self.path)
        return is_as_long and WORKSPACE.read(path) == WORKSPACE.read(self.path)

    def line_of(self, offset: int) -> int:
        return bisect_right(self.line_starts, offset)

    def location(self, offset: int) -> Location:
        line = self.line_of(offset)
        return Location(self.name, line, offset - self.line_starts[line - 1] + 1)

    def line_text(self, line: int) -> str:
        if not 0 < line <= len(self.line_starts):
            return ""
        end = self.line_starts[line] if line < len(self.line_starts) else None
        return self.text[self.line_starts[line - 1] : end].rstrip("\r\n")

    def diagnostic(self, message: str, line: int, column: int) -> Diagnostic:
        """Its range is the token that starts at the column, as far as that is on the line."""
        text = self.line_text(line)
        token = next(lex(text[max(column - 1, 0) :]), None)
        start = Location(self.name, line, column)
        end = Location(self.name, line, column + (token.end if token else 0))
        return Diagnostic(message, start, text.encode("latin-1"), end=end)
