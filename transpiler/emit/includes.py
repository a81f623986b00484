"""Keeps each `#include` meaning what it did, now that its text stands in another folder.

A header is *copied* if the output has its text: inlined, or as a file of its own.
"""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable, Iterator

from ..base.paths import from_path, to_path
from ..source.expanded import Expanded, Include
from ..source.file import NEWLINE
from ..source.trace import Inclusion
from ..syntax.directives import Directive
from ..syntax.file_tests import STRING_OR_MACRO, WHOLE_TEST, file_names
from ..syntax.quick_scan import HEADER_NAME
from ..toolchain.header_search import find_beside
from .header_names import absolute_spelling, is_spellable
from .source_edits import SourceEdit


class Includes:
    def __init__(
        self,
        expanded: Expanded,
        changed: Iterable[Inclusion],
        output_dir: str | None,
        spell_path: Callable[[str], str] | None,
    ) -> None:
        """Without `spell_path`, each header must keep the very name that the compiler gave it."""
        self._trace = trace = expanded.trace
        self._output_dir = output_dir
        self._spell_path = spell_path
        # The absolute path by which the output names a file for `#embed`, and the file's own name.
        self.resources: dict[str, str] = {}
        self.expanded = expanded
        self.copied: set[Inclusion] = set()
        chosen = {trace.main, *changed}
        while not chosen <= self.copied:
            known, self.copied = self.copied, trace.close_over(chosen)
            if not self.copied <= self.expanded.opened:
                self.expanded = Expanded(trace, self.copied | self.expanded.opened)
            chosen.update(*map(self._out_of_reach, self.copied - known))

    def edits(
        self, inclusion: Inclusion, of_copy: Callable[[Directive, Inclusion], SourceEdit]
    ) -> Iterator[SourceEdit]:
        """`of_copy` gives the edit of a directive whose header is copied."""
        for directive, include in self._directives(inclusion):
            if include.entered in self.copied:
                assert include.entered
                yield of_copy(directive, include.entered)
            elif include.entered is None and self._must_go(include, inclusion):
                yield blank(directive, inclusion)
            elif self._is_displaced(include, inclusion) and (
                path := self._target(include, inclusion)
            ):
                spelling = self._searched(include, inclusion, path) or self._by_path(path)
                yield respelled(directive, inclusion, spelling)
        yield from self._tests(inclusion)
        yield from self._resources(inclusion)
        for directive in inclusion.source.directives if inclusion.parent else ():
            if directive.is_pragma_once:
                yield blank(directive, inclusion)

    def _directives(self, inclusion: Inclusion) -> Iterator[tuple[Directive, Include]]:
        """The directives that took effect. Compilers differ in which line of one they report."""
        includes = self.expanded.includes.get(inclusion, [])
        by_line = {include.number: include for include in includes}
        source = inclusion.source
        for directive in source.directives if includes else ():
            if directive.is_include:
                lines = range(source.line_of(directive.start), source.line_of(directive.end) + 1)
                if include := next((by_line[n] for n in lines if n in by_line), None):
                    yield directive, include

    def _target(self, include: Include, includer: Inclusion) -> str | None:
        if include.entered:
            return include.entered.source.path
        return self._trace.find_header(
            include.spelling, includer, include.keyword == "include_next"
        )

    def _must_go(self, include: Include, includer: Inclusion) -> bool:
        """Whether a directive that read nothing could read a file from the output."""
        if self._spell_path is None and self._is_displaced(include, includer):
            return True
        once = [each.source for each in self.copied if each.source.is_once]
        path = self._target(include, includer) if once else None
        return path is not None and any(source.counts_as(path) for source in once)

    def _is_displaced(self, include: Include, includer: Inclusion) -> bool:
        return include.keyword == "include_next" or self._is_relative(include.spelling, includer)

    def _searched(self, include: Include, includer: Inclusion, path: str) -> str | None:
        """A search keeps a system header a system header."""
        header = include.entered or includer
        spelling = self.expanded.spell(path) if header.is_system else ""
        return spelling if spelling and not os.path.isabs(spelling[1:]) else None

    def _by_path(self, path: str) -> str:
        return self._spell_path(path) if self._spell_path else f'"{from_path(path)}"'

    def _out_of_reach(self, includer: Inclusion) -> Iterator[Inclusion]:
        """The headers that would not be the same if a path named them."""
        for include in self.expanded.includes.get(includer, []):
            header = include.entered
            if header is None or not self._is_displaced(include, includer):
                continue
            source = header.source
            if self._searched(include, includer, source.path):
                continue
            # Where `#include_next` goes on from depends on where the search found its file.
            is_changed = not is_spellable(source.path) or "include_next" in source.text
            if self._spell_path is None:
                is_changed |= source.name != source.path or header.is_system > includer.is_system
            if is_changed:
                yield header

    def _tests(self, inclusion: Inclusion) -> Iterator[SourceEdit]:
        """Each `__has_include` that the new folder could answer differently gets its answer."""
        source = inclusion.source
        for directive in source.directives if "__has_include" in source.text else ():
            for test in WHOLE_TEST.finditer(source.text, directive.start, directive.end):
                if test["next"] or self._is_relative(test["header"], inclusion):
                    found = self._trace.find_header(test["header"], inclusion, bool(test["next"]))
                    yield SourceEdit(test.start(), test.end(), str(int(found is not None)))

    def _resources(self, inclusion: Inclusion) -> Iterator[SourceEdit]:
        """Respells the files that `#embed` names, and those that a condition looks for."""
        source = inclusion.source
        for directive in source.directives:
            for written in file_names(source.text, directive):
                spelling = self._expansion(written[0], inclusion, directive)
                if not (spelling and self._is_relative(spelling, inclusion)):
                    continue
                # A file that is not beside its includer is searched for as if in brackets.
                new = f"<{spelling[1:-1]}>"
                if path := find_beside(spelling, source.folder):
                    new = absolute_spelling(path)
                    name = os.path.join(os.path.dirname(source.name), to_path(spelling[1:-1]))
                    self.resources[to_path(new[1:-1])] = name
                yield SourceEdit(written.start(), written.end(), new)

    def _expansion(self, token: str, inclusion: Inclusion, directive: Directive) -> str | None:
        """The string that a token comes to, through any macros that take no arguments."""
        seen = set()
        while not token.startswith('"'):
            position = self.expanded.position_of(inclusion, directive.start)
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
        if self._spell_path is None and os.pardir in spelling:
            return True  # It would leave the launcher's folder, which could be anywhere.
        return find_beside(spelling, includer.source.folder, self._output_dir) is not None


def respelled(directive: Directive, inclusion: Inclusion, spelling: str) -> SourceEdit:
    written = re.match(HEADER_NAME, directive.body)
    end = directive.body_start + written.end() if written else directive.end
    breaks = NEWLINE.findall(inclusion.source.text, directive.start, end)
    splices = "".join(f" \\{each}" for each in breaks)
    return SourceEdit(directive.start, end, f"#include {spelling}{splices}")


def blank(directive: Directive, inclusion: Inclusion) -> SourceEdit:
    breaks = NEWLINE.findall(inclusion.source.text, directive.start, directive.end)
    return SourceEdit(directive.start, directive.end, "".join(breaks))
