"""The protocol's positions and URIs, as offsets of bytes and as paths."""

from __future__ import annotations

import os
import re
from bisect import bisect_right
from functools import cached_property
from pathlib import Path
from urllib.parse import unquote_to_bytes, urlsplit

from ..rewrite.file_view import FileView, Span
from .rpc import Json

# For each of the protocol's encodings, Python's codec and the bytes in one unit.
_UNITS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


def path_of(uri: str) -> str | None:
    parts = urlsplit(uri)
    return os.fsdecode(unquote_to_bytes(parts.path)) if parts.scheme == "file" else None


def uri_of(path: str) -> str:
    return Path(path).as_uri()


class Lines:
    def __init__(self, text: bytes, encoding: str) -> None:
        self.text = text
        self._codec, self._unit = _UNITS.get(encoding, _UNITS["utf-16"])
        self._starts = [0, *(match.end() for match in re.finditer(b"\n", text))]

    def line_span(self, line: int) -> Span:
        """Lines count from 0, and end ahead of their line break."""
        if line >= len(self._starts):
            return len(self.text), len(self.text)
        end = self._starts[line + 1] - 1 if line + 1 < len(self._starts) else len(self.text)
        start = self._starts[line]
        return start, end - (end > start and self.text[end - 1 : end] == b"\r")

    def offset(self, position: Json) -> int:
        start, end = self.line_span(position["line"])
        units = self.text[start:end].decode(errors="replace").encode(self._codec)
        before = units[: position["character"] * self._unit].decode(self._codec, "ignore")
        return min(start + len(before.encode()), end)

    def position(self, offset: int) -> Json:
        line = bisect_right(self._starts, offset) - 1
        before = self.text[self._starts[line] : offset].decode(errors="replace")
        return {"line": line, "character": len(before.encode(self._codec)) // self._unit}

    def span(self, of: Json) -> Span:
        return self.offset(of["start"]), self.offset(of["end"])

    def range(self, span: Span) -> Json:
        return {"start": self.position(span[0]), "end": self.position(span[1])}


class Mapping:
    """Between the positions of the editor, in the original, and those of clangd, in the view."""

    def __init__(self, view: FileView, encoding: str) -> None:
        self.view = view
        self._encoding = encoding

    @cached_property
    def original(self) -> Lines:
        return Lines(self.view.original, self._encoding)

    @cached_property
    def lowered(self) -> Lines:
        return Lines(self.view.text, self._encoding)

    def without_changes(self) -> Mapping:
        return Mapping(FileView(self.view.original), self._encoding)

    def position_in_view(self, position: Json, is_end: bool = False) -> Json:
        return self.lowered.position(self.view.in_view(self.original.offset(position), is_end))

    def range_in_view(self, of: Json) -> Json:
        is_empty = of["start"] == of["end"]
        end = self.position_in_view(of["end"], is_end=not is_empty)
        return {"start": self.position_in_view(of["start"]), "end": end}

    def ranges(self, of: Json) -> list[Json]:
        """As `FileView.originals`."""
        return list(map(self.original.range, self.view.originals(*self.lowered.span(of))))

    def range(self, of: Json) -> Json | None:
        return next(iter(self.ranges(of)), None)

    def subject(self, of: Json) -> Json | None:
        """What a diagnostic is about. None for generated syntax, even around the user's text."""
        first, last = self.lowered.span(of)
        is_within = self.view.is_generated(first) and self.view.is_generated(first - 1)
        is_name = self.view.text[first:last].decode(errors="replace").isidentifier()
        return None if is_within and not is_name else self.range(of)

    def kept(self, of: Json) -> Json | None:
        span = self.view.kept(*self.lowered.span(of))
        return span and self.original.range(span)

    def text_at(self, of: Json) -> bytes:
        start, end = self.lowered.span(of)
        return self.view.text[start:end]
