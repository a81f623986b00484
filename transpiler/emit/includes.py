"""Keeps each `#include` meaning what it did, now that its text stands in another folder."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator

from ..source.expanded import Expanded, Include
from ..source.trace import Inclusion
from ..syntax.directives import Directive
from ..syntax.file_tests import (
    STRING_OR_MACRO,
    WHOLE_TEST,
    file_names,
)
from ..syntax.quick_scan import HEADER_NAME
from ..toolchain.header_search import find_beside
from .opening import absolute_spelling
from .source_edits import SourceEdit


class Includes:
    def __init__(self, expanded: Expanded, output_dir: str | None) -> None:
        self._expanded = expanded
        self._trace = expanded.trace
        self._output_dir = output_dir

    def of(self, inclusion: Inclusion) -> Iterator[tuple[Directive, Include]]:
        """The directives that took effect. Compilers differ in which line of one they report."""
        includes = self._expanded.includes.get(inclusion, [])
        by_line = {include.number: include for include in includes}
        source = inclusion.source
        for directive in source.directives if includes else ():
            if directive.is_include:
                lines = range(source.line_of(directive.start), source.line_of(directive.end) + 1)
                if include := next((by_line[n] for n in lines if n in by_line), None):
                    yield directive, include

    def target(self, include: Include, includer: Inclusion) -> str | None:
        if include.entered:
            return include.entered.source.path
        return self._trace.find_header(
            include.spelling, includer, include.keyword == "include_next"
        )

    def new_spelling(self, include: Include, includer: Inclusion) -> str | None:
        """None if the directive finds the same file from the output's folder."""
        if include.keyword != "include_next" and not self._is_relative(include.spelling, includer):
            return None
        path = self.target(include, includer)
        if path is None:
            return None
        # A search keeps a system header a system header.
        spelling = self._expanded.spell(path) if includer.is_system else ""
        is_searched = spelling and not os.path.isabs(spelling[1:])
        return spelling if is_searched else absolute_spelling(path)

    def unspellable(self, inclusion: Inclusion) -> Iterator[Inclusion]:
        """Headers whose path no directive can hold."""
        for include in self._expanded.includes.get(inclusion, []):
            spelling = self.new_spelling(include, inclusion) or '""'
            if include.entered and re.search(r'["\r\n]|\\\Z', spelling[1:-1]):
                yield include.entered

    def respelled(self, directive: Directive, spelling: str) -> SourceEdit:
        written = re.match(HEADER_NAME, directive.body)
        end = directive.body_start + written.end() if written else directive.end
        return SourceEdit(directive.start, end, f"#include {spelling}")

    def tests(self, inclusion: Inclusion) -> Iterator[SourceEdit]:
        """Each `__has_include` that the new folder could answer differently gets its answer."""
        source = inclusion.source
        for directive in source.directives if "__has_include" in source.text else ():
            for test in WHOLE_TEST.finditer(source.text, directive.start, directive.end):
                if test["next"] or self._is_relative(test["header"], inclusion):
                    found = self._trace.find_header(test["header"], inclusion, bool(test["next"]))
                    yield SourceEdit(test.start(), test.end(), str(int(found is not None)))

    def resources(self, inclusion: Inclusion) -> Iterator[SourceEdit]:
        """Respells the files that `#embed` names, and those that a condition looks for."""
        source = inclusion.source
        for directive in source.directives:
            for written in file_names(source.text, directive):
                spelling = self._expansion(written[0], inclusion, directive)
                if spelling and self._is_relative(spelling, inclusion):
                    path = find_beside(spelling, source.folder)
                    # A file that is not beside its includer is searched for as if in brackets.
                    new = absolute_spelling(path) if path else f"<{spelling[1:-1]}>"
                    yield SourceEdit(written.start(), written.end(), new)

    def _expansion(self, token: str, inclusion: Inclusion, directive: Directive) -> str | None:
        """The string that a token comes to, through any macros that take no arguments."""
        seen = set()
        while not token.startswith('"'):
            position = self._expanded.position_of(inclusion, directive.start)
            macro = None if token in seen else self._trace.macro_at(token, position)
            if macro is None or not STRING_OR_MACRO.fullmatch(macro.text.strip()):
                return None
            seen.add(token)
            token = macro.text.strip()
        return token

    def _is_relative(self, spelling: str, includer: Inclusion) -> bool:
        """Whether the folder of the including file, old or new, bears on what is found."""
        if spelling[0] != '"' or os.path.isabs(spelling[1:]):
            return False
        return find_beside(spelling, includer.source.folder, self._output_dir) is not None
