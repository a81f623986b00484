"""A file that the editor has open, and what clangd has been told of it."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass, field
from typing import NamedTuple

from ..rewrite.unit_view import View
from .positions import Lines, Mapping
from .rpc import Json

# The lines that decide which headers a file includes.
_DIRECTIVE = re.compile(rb"(?m)^[ \t]*#.*")


class Shown(NamedTuple):
    """What clangd has for the editor's `version` of a file."""

    version: int | None
    view: View
    mapping: Mapping
    command: Json | None


@dataclass(eq=False)
class Document:
    uri: str
    path: str
    language: str
    text: bytes
    version: int | None
    shown: Shown | None = None
    # It counts the changes of the file and of its headers, and `shown` is for one of those.
    revision: int = 1
    shown_revision: int = 0
    # Whether an edit can be seen at a glance to need no lowering.
    is_plain: bool = False
    # The version under which clangd last got the text, and what it then said.
    sent: int = 0
    diagnostics: list[Json] | None = None
    waiting: list[Json] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.real_path = os.path.realpath(self.path)

    @property
    def is_stale(self) -> bool:
        return self.revision != self.shown_revision

    def includes(self, real_path: str) -> bool:
        return self.shown is not None and real_path in self.shown.view.real_sources

    def edit(self, changes: list[Json], version: int | None, encoding: str) -> bool:
        """Returns whether the file is as plain as it was."""
        before = self.text
        for change in changes:
            new = encoded(change["text"])
            if change.get("range"):
                start, end = Lines(self.text, encoding).span(change["range"])
                new = self.text[:start] + new + self.text[end:]
            self.text = new
        self.version = version
        is_same = _DIRECTIVE.findall(before) == _DIRECTIVE.findall(self.text)
        return self.is_plain and is_same and b"declcall" not in self.text


def encoded(text: str) -> bytes:
    return text.encode(errors="replace")
