"""The user's code as one text, with macros expanded and branches chosen by the real compiler.

A system header that is not opened stays an `#include` line, which libclang reads with its own
macros. All later stages work on offsets into this text.
"""

from __future__ import annotations

import binascii
import os
import re
from bisect import bisect_right
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from ..base.paths import from_path
from ..syntax.lexer import IDENTIFIER
from ..syntax.locations import asks_for_location
from ..syntax.module_directives import ModuleDirectives, module_directives
from ..syntax.outline import Outline
from ..syntax.preprocessed import INCLUDE, LINE_MARKER, MACRO
from ..syntax.tokens import Tokens
from .file import Renumbering
from .libraries import belongs_to_toolchain, lost_includes
from .trace import RAW_NEWLINE, Inclusion, Trace

_MARKER, _INCLUDE, _MACRO = map(re.compile, (LINE_MARKER, INCLUDE, MACRO))
# Clang's preprocessor marks the keywords of the module directives that it has recognized.
_MARKED = r"^(\s*(?:export\s+)?)__preprocessed_(?=(?:module|import)\b)"
# How GCC writes the middle of a large embedded file, over as many lines as it takes.
_BASE64_EMBED = '#embed "." __gnu__::__base64__('

_LIBRARY_HEADER = re.compile(r"<\w+>")
_NEWER_FEATURES = ("__cpp_constexpr_exceptions", "__cpp_contracts", "__cpp_impl_reflection")


class Line(NamedTuple):
    """Where a line of the text came from: a physical line, and a position in the trace."""

    inclusion: Inclusion
    number: int
    position: int


class Include(NamedTuple):
    """An `#include` that took effect. It entered nothing if the file was read before."""

    number: int
    keyword: str
    spelling: str
    entered: Inclusion | None


class Expanded:
    def __init__(self, trace: Trace, wanted: set[Inclusion]) -> None:
        """Takes apart the project's own files, and the system headers in `wanted`."""
        self.trace = trace
        self.opened = trace.close_over(wanted | set(trace.main.project_files()))
        self.lines: list[Line] = []
        self.includes: dict[Inclusion, list[Include]] = {}
        self.renumberings: dict[Inclusion, list[Renumbering]] = {}
        self.definitions: dict[int, Line] = {}
        self.forced: set[Inclusion] = set()
        self._texts: list[str] = []
        self._held_macros: list[str] = []
        self._user_macros: set[str] = set()
        # The macros that the unit defines or removes ahead of a header that stays an #include.
        self.macros_for_headers: set[str] = set()
        # The lines that follow a system header or a library. Each includes the header, if any.
        self._header_lines: dict[int, Inclusion | None] = {}
        self._hiding = ""
        self._has_newer_library = not trace.macros.keys().isdisjoint(_NEWER_FEATURES)
        self._included: set[str] = set()
        self._add("#", Line(trace.main, 0, 0))  # holds the directives that hide macros
        self._walk(trace.main)
        self._hide_macros()
        self.text = "".join(self._texts).replace(RAW_NEWLINE, "\n")
        # The same for libclang, with blanks or stand-ins where it would not know the syntax.
        self.masked = self.text
        self.starts = [0]
        for text in self._texts:
            self.starts.append(self.starts[-1] + len(text))

    @cached_property
    def outline(self) -> Outline:
        return Outline(self.text)

    @cached_property
    def tokens(self) -> Tokens:
        return Tokens(self.text)

    @cached_property
    def modules(self) -> ModuleDirectives:
        return module_directives(self.text)

    @cached_property
    def asks_for_location(self) -> bool:
        return asks_for_location(self.text)

    def code_by_file(self) -> list[str]:
        """The main file first, and with no directives."""
        texts: dict[Inclusion, list[str]] = {self.trace.main: []}
        for line, text in zip(self.lines, self._texts, strict=True):
            if not text.startswith("#"):
                texts.setdefault(line.inclusion, []).append(text)
        return ["".join(each) for each in texts.values()]

    def leading_end(self, limit: int) -> int:
        """The last place up to `limit` that follows a system header or library, at global scope.

        It comes before the lines that hide macros: a precompiled header forgets what was pushed.
        Nor does one carry an import, or start a module unit.
        """
        if self.modules.start is not None:
            limit = 0 if self.modules.name else min(limit, self.modules.start)
        for index in reversed(self._header_lines):
            end = self.starts[index + 1]
            if end <= limit and self.outline.is_between_declarations(end):
                return end - len(self._hiding)
        return 0

    @property
    def end_of_headers(self) -> int:
        return self.starts[max(self._header_lines, default=-1) + 1]

    def system_headers(self, offset: int | None = None) -> list[Inclusion]:
        """Those that stay an `#include`, up to `offset`."""
        end = len(self.text) if offset is None else offset
        lines = self._header_lines.items()
        return [each for index, each in lines if each and self.starts[index] < end]

    def headers_before(self, offset: int) -> list[memoryview]:
        """What the compiler made of the system headers that are included up to `offset`."""
        output = memoryview(self.trace.preprocessed.text)
        return [output[header.start : header.end] for header in self.system_headers(offset)]

    def stable_position(self, offset: int) -> tuple[str, int, int]:
        """Tells a place from all others, in terms that every unit with this file agrees on.

        They are the end of the file's name, the line, and the count of earlier tokens on that line
        that are spelled like the one at `offset`. A second reading of the file counts on.
        """
        index = self.index_at(offset)
        line = self.lines[index]
        name = os.path.basename(line.inclusion.source.name)
        word = re.compile(rf"{IDENTIFIER}|.").match(self.text, offset)
        spans = (self.starts[i : i + 2] for i in self._lines_by_place[name, line.number])
        count = sum(self.text.count(word[0] if word else "", a, min(b, offset)) for a, b in spans)
        return name, line.number, count

    @cached_property
    def _lines_by_place(self) -> dict[tuple[str, int], list[int]]:
        places: dict[tuple[str, int], list[int]] = {}
        names = {each: os.path.basename(each.source.name) for each in self.opened}
        for index, line in enumerate(self.lines):
            places.setdefault((names[line.inclusion], line.number), []).append(index)
        return places

    def position_of(self, inclusion: Inclusion, source_offset: int) -> int:
        """A position in the trace at which the macros are those of a place in a file."""
        number = inclusion.source.line_of(source_offset)
        lines = (*self.lines, *self.definitions.values())
        later = (x.position for x in lines if x.inclusion is inclusion and x.number >= number)
        return min(later, default=inclusion.end)

    def file_and_line(self, offset: int) -> str:
        line = self.lines[self.index_at(offset)]
        return f"{line.inclusion.source.name}:{line.number}"

    def index_at(self, offset: int) -> int:
        return min(bisect_right(self.starts, offset), len(self.lines)) - 1

    def _walk(self, inclusion: Inclusion) -> None:
        includes = self.includes[inclusion] = []
        renumbered = self.renumberings[inclusion] = []
        ahead = list(inclusion.source.renumberings)
        counts_raw_lines = self.trace.preprocessed.family == "gcc"
        number, on_command_line, embedded = 1, False, ""
        for position, text in self._own_lines(inclusion):
            line = Line(inclusion, number, position)
            if isinstance(text, Inclusion):
                self._enter(text, line, on_command_line)
                continue
            number += 1 + (text.count(RAW_NEWLINE) if counts_raw_lines else 0)
            if embedded or text.startswith(_BASE64_EMBED):
                embedded += text
                if not text.endswith("\\"):
                    self._add(_decoded_embed(embedded), line)
                    embedded = ""
            elif not text.startswith("#"):
                if "__preprocessed_" in text:
                    text = re.sub(_MARKED, r"\1", text)
                if text.strip():
                    self._add(text, line)
            elif marker := _MARKER.match(text):
                on_command_line = marker["file"].startswith("<")
                name = f'"{marker["file"]}"'
                number = _physical(int(marker["line"]), name, line.number, renumbered, ahead)
            elif on_command_line:
                if (macro := _MACRO.match(text)) and macro["directive"] == "define":
                    self._user_macros.add(macro["name"])
            elif include := _INCLUDE.match(text):
                includes.append(Include(line.number, include["keyword"], include["header"], None))
                self._repeat_include(include["header"], line)
            elif macro := _MACRO.match(text):
                self._held_macros.append(text + "\n")
                self._user_macros.add(macro["name"])
                self.definitions[position - 1] = line
            elif text.startswith("#pragma"):
                self._add(text, line)

    def _repeat_include(self, spelling: str, line: Line) -> None:
        """Keeps an `#include` of the C++ library that had no effect, where it may for libclang.

        The compiler may have read that header for a feature of C++26 which libclang lacks.
        """
        if not (self._has_newer_library and _LIBRARY_HEADER.fullmatch(spelling)):
            return
        entered = (os.path.basename(each.source.path) for each in line.inclusion.children)
        if spelling not in self._included and spelling[1:-1] not in entered:
            path = self.trace.find_header(spelling, line.inclusion)
            if path and belongs_to_toolchain(path):
                self._header_lines[len(self.lines)] = None
                self._add(f"#include {spelling}", line)
        self._included.add(spelling)

    def _own_lines(self, inclusion: Inclusion) -> Iterator[tuple[int, str | Inclusion]]:
        position = inclusion.start
        for child in (*inclusion.children, None):
            end = child.start if child else inclusion.end
            for text in self.trace.text[position:end].split("\n")[:-1]:
                yield position, text
                position += len(text) + 1
            if child:
                yield position, child
                position = child.end

    def _enter(self, child: Inclusion, line: Line, forced: bool) -> None:
        includes = self.includes[line.inclusion]
        spelling = None
        if forced or not includes:
            self.forced.add(child)
        else:
            includes[-1] = include = includes[-1]._replace(entered=child)
            if include.keyword == "include" and include.spelling[0] == "<":
                spelling = include.spelling
        if child in self.opened:
            self._walk(child)
            if child.is_system and not line.inclusion.is_system:
                # A library seldom changes, so it is worth precompiling.
                self._header_lines[len(self.lines)] = None
                self._add("#", line)
            return
        spelling = spelling or self.spell(child.source.path)
        # The user's macros are already expanded in the user's code; only headers need them.
        self._header_lines[len(self.lines)] = child
        lost = (f"\n#include <{name}>" for name in lost_includes(child))
        self._add("".join((*self._held_macros, f"#include {spelling}", *lost)), line)
        names = {macro["name"] for macro in map(_MACRO.match, self._held_macros) if macro}
        self.macros_for_headers.update(n for n in names if not self._is_gone(n, line.position))
        self._held_macros.clear()

    def _is_gone(self, name: str, position: int) -> bool:
        """Whether a name is no macro here, and only the unit itself has ever defined it.

        A reserved name may be a macro for libclang alone.
        """
        if name.startswith("_") or self.trace.macro_at(name, position):
            return False
        history = self.trace.macros.get(name, ())
        starts = (each.start() for each in history if each["directive"] == "define")
        return all(start in self.definitions for start in starts if start < position)

    def spell(self, path: str) -> str:
        """Through the search list if possible, which keeps the header a system header."""
        for folder in self.trace.search.angle_dirs:
            spelling = f"<{from_path(path.removeprefix(folder))}>"
            if (
                path.startswith(folder)
                and self.trace.find_header(spelling, self.trace.main) == path
            ):
                return spelling
        return f"<{from_path(path)}>"

    def _add(self, text: str, line: Line) -> None:
        self._texts.append(text + "\n")
        self.lines.append(line)

    def _hide_macros(self) -> None:
        """Keeps names that survived expansion, as in `#define f(x) f(x, 0)`, from a second one.

        The user's macros must not reach generated code either, whose names are not in capitals.
        """
        code = "".join(text for text in self._texts if not text.startswith("#"))
        exposed = {name for name in self._user_macros if re.fullmatch(r"(?!_).*[a-z].*|.\d+", name)}
        names = sorted(exposed | (self.trace.macros.keys() & set(re.findall(IDENTIFIER, code))))
        hide = "".join(f'#pragma push_macro("{name}")\n#undef {name}\n' for name in names)
        show = "".join(f'#pragma pop_macro("{name}")\n' for name in names)
        self._hiding = hide
        for index in self._header_lines:
            self._texts[index] = show + self._texts[index] + hide
        self._texts[0] = hide + self._texts[0]


def _decoded_embed(directive: str) -> str:
    """The list of numbers that the directive stands for."""
    encoded = "".join(re.findall(r'"([^"]*)"', directive.removeprefix(_BASE64_EMBED)))
    return ",".join(map(str, binascii.a2b_base64(encoded)))


def _physical(
    presumed: int, name: str, current: int, taken: list[Renumbering], ahead: list[Renumbering]
) -> int:
    """The physical line that a marker names, noting the `#line` directive that caused it."""
    for index, renumbering in enumerate(ahead):
        matches = renumbering.presumed == presumed and renumbering.quoted_name in (None, name)
        if matches and renumbering.line > current:
            taken.append(renumbering._replace(quoted_name=name))
            del ahead[: index + 1]
            break
    return presumed + (taken[-1].line - taken[-1].presumed if taken else 0)
