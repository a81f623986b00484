"""Reads the include tree and the macro history from the compiler's `-E -dD -dI` output."""

from __future__ import annotations

import os
import re
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from ..syntax.lexer import LITERAL
from ..syntax.preprocessed import INCLUDE, MACRO, file_changes
from ..toolchain.header_search import HeaderSearch
from ..toolchain.preprocessing import Preprocessed
from .encoding import Encoding
from .file import Source

# Stands for a line break inside a raw string, so that every real one ends a line of output.
RAW_NEWLINE = "\u2028"


@dataclass(eq=False)
class Inclusion:
    """One reading of one file: a header without a guard has one for each `#include`."""

    source: Source
    parent: Inclusion | None
    is_system: bool
    start: int
    end: int = 0
    children: list[Inclusion] = field(default_factory=list)

    def project_files(self) -> Iterator[Inclusion]:
        """This one, and all that it reaches without passing through a system header."""
        yield self
        for child in self.children:
            if not child.is_system:
                yield from child.project_files()


class Macro(NamedTuple):
    """A `#define`; the text after the name starts with `(` if it takes arguments."""

    position: int
    text: str


class Trace:
    """Positions here are offsets into the compiler's output."""

    def __init__(self, preprocessed: Preprocessed, path: str, cwd: str) -> None:
        self.preprocessed = preprocessed
        self.cwd = cwd
        self.search = HeaderSearch(cwd, preprocessed.quote_dirs, preprocessed.angle_dirs)
        self.text = _mask_raw_newlines(preprocessed.text.decode("latin-1"))
        self.encoding = Encoding(preprocessed.answer.front_end)
        self.sources: dict[str, Source] = {}
        self._found: dict[tuple[str, str], list[str]] = {}
        self.main = Inclusion(self._source(path), None, False, 0, len(self.text))
        self._read_tree()

    def _source(self, name: str) -> Source:
        if name not in self.sources:
            self.sources[name] = Source(name, os.path.join(self.cwd, name), self.encoding)
        return self.sources[name]

    def _read_tree(self) -> None:
        stack = [self.main]
        for change in file_changes(self.text):
            if not change.is_entry:
                if len(stack) > 1 and (left := stack.pop()) is not stack[-1]:
                    left.end = change.position
            elif change.name.startswith("<"):  # Clang enters <built-in> as if it were a file.
                stack.append(stack[-1])
            else:
                source = self._source(change.name)
                child = Inclusion(source, stack[-1], change.is_system, change.position)
                stack[-1].children.append(child)
                stack.append(child)

    def inclusion_at(self, position: int) -> Inclusion:
        inclusion = self.main
        while True:
            index = bisect_left(inclusion.children, position + 1, key=lambda c: c.start) - 1
            if index < 0 or inclusion.children[index].end <= position:
                return inclusion
            inclusion = inclusion.children[index]

    def is_in_system_header(self, position: int) -> bool:
        inclusion = self.inclusion_at(position + 1)
        if inclusion.is_system or inclusion.parent is None:
            return inclusion.is_system
        return any(each.is_pragma_system_header for each in inclusion.source.directives)

    def mentions(self, pattern: str) -> Iterator[Inclusion]:
        """The inclusions whose code, directives aside, matches `pattern`."""
        for match in re.finditer(pattern, self.text):
            if self.text[self.text.rfind("\n", 0, match.start()) + 1] != "#":
                yield self.inclusion_at(match.start())

    def own_text(self, inclusion: Inclusion) -> str:
        """Without that of the files that it includes."""
        edges = [edge for child in inclusion.children for edge in (child.start, child.end)]
        spans = zip([inclusion.start, *edges[1::2]], [*edges[::2], inclusion.end], strict=True)
        return "".join(self.text[start:end] for start, end in spans)

    def find_header(self, spelling: str, includer: Inclusion, onward: bool = False) -> str | None:
        """The file that `"name"` or `<name>` finds; with `onward`, as `#include_next` does."""
        key = (spelling, includer.source.folder if spelling[0] == '"' else "")
        if (found := self._found.get(key)) is None:
            found = self._found[key] = self.search.find(*key)
        if onward:
            own = [i for i, path in enumerate(found) if includer.source.is_file(path)]
            found = found[own[-1] + 1 :] if own else found
        return found[0] if found else None

    def close_over(self, chosen: set[Inclusion]) -> set[Inclusion]:
        """Adds all that must be taken apart if the `chosen` are.

        That is their includers, and each file that includes one of them again and relies on its
        `#pragma once`: the compiler would no longer know that it has read that file.
        """
        result: set[Inclusion] = set()
        pending = list(chosen)
        while pending:
            inclusion = pending.pop()
            if inclusion in result:
                continue
            result.add(inclusion)
            if inclusion.parent:
                pending.append(inclusion.parent)
                pending += self._includers_relying_on_once(inclusion)
        return result

    def _includers_relying_on_once(self, header: Inclusion) -> Iterator[Inclusion]:
        source = header.source
        for target in (source, None) if source.is_once else ():
            for index in self._includes_by_target.get(target, ()):
                includer, path = self._skipped(index)
                if path and self.includes[index].end() > header.start and source.counts_as(path):
                    yield includer

    @cached_property
    def _includes_by_target(self) -> dict[Source | None, list[int]]:
        """By the file that the same `#include <name>` has entered somewhere, if it has."""
        starts, pending = [match.start() for match in self.includes], [self.main]
        entered: dict[str, Source] = {}
        for includer in pending:
            pending += includer.children
            done = includer.start
            for child in includer.children:
                index = bisect_left(starts, child.start) - 1
                if index >= 0 and starts[index] >= done:  # A forced header has no directive.
                    entered[self.includes[index][0]] = child.source
                done = child.end
        found: dict[Source | None, list[int]] = {}
        for index, match in enumerate(self.includes):
            target = entered.get(match[0]) if match[0].startswith("\n#include <") else None
            found.setdefault(target, []).append(index)
        return found

    def _skipped(self, index: int) -> tuple[Inclusion, str | None]:
        """The file that has an `#include`, and the one that it found and did not read again."""
        match, *later = self.includes[index : index + 2]
        includer = self.inclusion_at(match.end() - 1)
        children, end = includer.children, later[0].start() if later else len(self.text)
        first = bisect_left(children, match.end(), key=lambda child: child.start)
        if first < len(children) and children[first].start < end:
            return includer, None
        onward = match["keyword"] == "include_next"
        return includer, self.find_header(match["header"], includer, onward)

    @cached_property
    def includes(self) -> list[re.Match[str]]:
        """Each `#include` that took effect, as a match of `INCLUDE`."""
        return list(re.finditer(rf"\n{INCLUDE}", self.text))

    @cached_property
    def macros(self) -> dict[str, list[re.Match[str]]]:
        """For each name, its `#define` and `#undef` lines in order."""
        history: dict[str, list[re.Match[str]]] = {}
        for match in re.finditer(rf"\n{MACRO}", self.text):
            history.setdefault(match["name"], []).append(match)
        return history

    @cached_property
    def own_macros(self) -> list[str]:
        """Those that lowered text defines."""
        return [name for name in self.macros if name[:9] == "DECLCALL_"]

    def macro_at(self, name: str, position: int) -> Macro | None:
        for match in reversed(self.macros.get(name, ())):
            if match.start() < position:
                return (
                    Macro(match.start(), match["text"]) if match["directive"] == "define" else None
                )
        return None

    def first_definition(self, name: str) -> str | None:
        history = self.macros.get(name, ())
        return next((each["text"] for each in history if each["directive"] == "define"), None)


def _mask_raw_newlines(text: str) -> str:
    literal = re.compile(LITERAL)
    pieces = []
    done = scanned = 0
    while (found := text.find('R"', scanned)) >= 0:
        start = max(text.rfind("\n", 0, found) + 1, scanned)
        scanned = text.find("\n", found) % (len(text) + 1)
        if text.startswith("#", start):
            continue
        for match in literal.finditer(text, start):
            if match.start() >= scanned:
                break
            if "\n" in match[0]:
                pieces += [text[done : match.start()], match[0].replace("\n", RAW_NEWLINE)]
                done = scanned = match.end()
                break
    return "".join(pieces) + text[done:]
