"""Applies edits to one of the user's files, so that what stays keeps its line and its column."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator

from ..rewrite.plan import Declaration, Plan, Rewrite
from ..rewrite.rendering import rendered
from ..rewrite.runtime import runtime_for
from ..rewrite.source_map import Chunk, line_directive
from ..source.file import NEWLINE, Source
from ..source.origins import Origins
from ..source.trace import Inclusion
from ..syntax.lexer import COMMENT, IDENTIFIER, LITERAL
from ..syntax.pragmas import has_other_target
from .header_names import is_header
from .observers import Observers
from .opening import BOM
from .source_edits import SourceEdit, SourceEdits
from .system_text import SystemText

_UNIT_SUFFIXES = (".cpp", ".cc", ".cxx", ".c++", ".cp", ".C")
# The columns by which the parentheses of a reordered call can move the rest of its line.
_MOST_REORDERING = 8
_NOT_CODE = re.compile(rf"(?m:^\#.*)|{COMMENT}|{LITERAL}")
_SEPARATORS = {c: " " for c in range(128) if not (chr(c).isalnum() or chr(c) in "_$")}
_NAME = re.compile(rf"(?m:^\#.*)|{LITERAL}|(?P<name>{IDENTIFIER})(?P<call>\s*\()?")


class Editor:
    """The base of each layout of the output."""

    def __init__(self, origins: Origins, plan: Plan, system_text: SystemText | None) -> None:
        self._plan = plan
        self._expanded = expanded = origins.expanded
        self._trace = trace = expanded.trace
        self._observers = Observers.of(trace.preprocessed)
        self._system_text = system_text
        self._generated_line = f'#line 1 "{self._observers.generated_file}"'
        chunks = list(map(self._prepared, rendered(expanded.text, plan.rewrites).chunks))
        self._edits = SourceEdits(origins, chunks, system_text, self._observers.unused_macros)

    def _prepared(self, chunk: Chunk) -> Chunk:
        if isinstance(chunk.owner, Declaration):
            return chunk._replace(text=self._declaration(chunk.text))
        return chunk

    def _declaration(self, text: str) -> str:
        """A generated declaration at namespace scope, as this layout has it."""
        return text

    def _realignment(
        self, inclusion: Inclusion, start: int, end: int, is_inside: bool
    ) -> str | None:
        """What puts the text from `start` to `end` at its column, if that is worth a new line.

        It `is_inside` a site if generated brackets are open there, or if the site is only reordered
        and so stands as it would by hand.
        """
        return None

    def _preface(self) -> str:
        plan, main = self._plan, self._trace.main
        macros = [edit.text for edits in self._edits.by_inclusion.values() for edit in edits]
        used = [*plan.generated_text(), *(text for text in macros if "DECLCALL_" in text)]
        is_header = not main.source.name.endswith(_UNIT_SUFFIXES)
        is_shared = is_header or "DECLCALL_LOWERED_CORE" in self._trace.macros
        text = runtime_for(used, "header" if is_shared else "output", plan.runtime_folders)
        if has_other_target(self._expanded.text):
            text = text.replace("[[gnu::always_inline]] ", "")
        text += self._first_declarations()
        # The command line's macros are live here.
        first_line = self._expanded.lines[:2][-1].position
        text = self._guarded(text, first_line)
        text += self._system_text.definitions if self._system_text else ""
        return f"{self._generated_line}\n{text}" if text else ""

    def _first_declarations(self) -> str:
        """Those that come ahead of all the user's text."""
        plan = self._plan
        declared = rendered("", [Rewrite(0, 0, plan.spelled(plan.preface))]).chunks
        return "".join(self._prepared(chunk).text for chunk in declared) if plan.preface else ""

    def _ending(self) -> str:
        """The declarations that follow the last line of the main file."""
        if not self._edits.at_the_end:
            return ""
        text = self._guarded(self._edits.at_the_end, self._trace.main.end)
        return f"\n\n{self._generated_line}{text}\n"

    def _as_main_file(self, inclusion: Inclusion) -> Iterator[SourceEdit]:
        """GCC tells the main file by its name, which `#line` changes, and spares it one warning.

        The headers that lead the file keep that warning.
        """
        source, expanded = inclusion.source, self._expanded
        if inclusion.parent or is_header(source.name) or self._trace.preprocessed.family != "gcc":
            return
        code = (
            line.number
            for line, start in zip(expanded.lines, expanded.starts, strict=False)
            if line.inclusion is inclusion and not expanded.text.startswith("#", start)
        )
        first = next(code, 0)
        taken = {each.number for each in expanded.includes[inclusion] if each.number < first}
        ends = [each.end for each in source.directives if source.line_of(each.end) in taken]
        pragma = '#pragma GCC diagnostic ignored "-Wsubobject-linkage"'
        if ends:
            after = self._line(inclusion, source.line_of(ends[-1]) + 1)
            yield SourceEdit(ends[-1], ends[-1], f"\n{pragma}\n{after}")
        else:
            start = len(BOM) if source.text.startswith(BOM) else 0
            yield SourceEdit(start, start, f"{pragma}\n{self._line(inclusion, 1)}\n")

    def _body(
        self,
        inclusion: Inclusion,
        directives: Iterable[SourceEdit] = (),
        inline: Callable[[Inclusion], Iterator[Chunk]] | None = None,
    ) -> Iterator[Chunk]:
        """The text of a file, with the plan's edits and those of its `directives`."""
        source, code = inclusion.source, self._edits.by_inclusion.get(inclusion, ())
        edits = sorted([*code, *directives], key=lambda edit: edit[:2])
        stops = [*(edit.start for edit in edits[1:]), len(source.text)]
        done = len(BOM) if source.text.startswith(BOM) else 0
        depth = drift = 0
        for edit, stop in zip(edits, stops, strict=False):
            yield _kept(inclusion, done, edit.start)
            if edit.header and inline:
                yield from inline(edit.header)
            text = self._replacement(edit, inclusion)
            if edit.is_in_code:
                depth += _depth(edit.text) - _depth(source.text[edit.start : edit.end])
                drift *= not NEWLINE.search(source.text, done, edit.start)
                drift += len(text) - (edit.end - edit.start)
                is_inside = depth != 0 or (abs(drift) <= _MOST_REORDERING and "\n" not in text)
                moved = self._realignment(inclusion, edit.end, stop, is_inside)
                drift *= moved is None
                text = text if moved is None else _continued(text, moved, source, edit.end)
            yield generated(text, inclusion, edit.start, edit.end)
            done = edit.end
        yield _kept(inclusion, done, len(source.text))

    def _replacement(self, edit: SourceEdit, inclusion: Inclusion) -> str:
        if edit.position is None:
            return edit.text
        text = self._guarded(edit.text, edit.position)
        if "\n" not in text:
            return text
        mark = f"\n{self._generated_line}" if edit.text.startswith("\n") else ""
        line = self._line(inclusion, inclusion.source.line_of(edit.end))
        if not edit.text.endswith("\n") and "\n" in edit.text:
            # The user's own text follows the generated lines, and keeps its number.
            head, _, tail = text.rpartition("\n")
            return f"{mark}{head}\n{line}\n{tail}"
        return f"{mark}{text.rstrip()}\n{line}\n"

    def _guarded(self, text: str, position: int) -> str:
        """Keeps the user's macros off text that is generated, or has been expanded already."""
        macros, names = self._trace.macros, dict[str, None]()
        plain = self._system_text.plain(text) if self._system_text else text
        if plain.isascii() and "\\" not in plain and macros.keys().isdisjoint(_words(plain)):
            return text
        for match in _NAME.finditer(plain):
            if match["name"] in macros and (macro := self._trace.macro_at(match["name"], position)):
                is_invoked = match["call"] or not macro.text.startswith("(")
                is_ours = match["name"].startswith("DECLCALL_")  # A lowered header has defined it.
                if is_invoked and not is_ours and macro.text.strip() != match["name"]:
                    names[match["name"]] = None
        if not names:
            return text
        # The #undef of a macro that has not been used yet draws a warning.
        use = "\n#ifdef {0}\n#endif" if self._observers.unused_macros else ""
        hide = "".join(f'{use.format(n)}\n#pragma push_macro("{n}")\n#undef {n}' for n in names)
        show = "".join(f'#pragma pop_macro("{name}")\n' for name in names)
        return f"{hide}\n{text}\n{show}"

    def _line(self, inclusion: Inclusion, line: int) -> str:
        renumberings = self._expanded.renumberings.get(inclusion, ())
        return line_directive(inclusion.source.name, line, renumberings)

    def _new_line(self, inclusion: Inclusion, offset: int, padding: str) -> str:
        """Starts the line that holds `offset` anew."""
        number = self._line(inclusion, inclusion.source.line_of(offset)).split()[1]
        return f"\n#line {number}\n{padding}"


def generated(text: str, inclusion: Inclusion, start: int, end: int) -> Chunk:
    return Chunk(
        text, start, is_generated=True, is_in_place=False, owner=inclusion, replaced_end=end
    )


def line_around(source: Source, start: int, end: int) -> tuple[str, str]:
    """What precedes `start` on its line, and what follows on that line up to `end`."""
    first = source.line_starts[source.line_of(start) - 1]
    line_break = NEWLINE.search(source.text, start, end)
    before = source.text[first:start].removeprefix(BOM)
    return before, source.text[start : line_break.start() if line_break else end]


def _continued(text: str, realignment: str, source: Source, offset: int) -> str:
    """Generated text that ends with a line break has started the line anew already."""
    if source.line_starts[source.line_of(offset) - 1] == offset and text.endswith("\n"):
        return text
    return text + (realignment.rpartition("\n")[2] if text.endswith("\n") else realignment)


def _kept(inclusion: Inclusion, start: int, end: int) -> Chunk:
    text = inclusion.source.text[start:end]
    return Chunk(text, start, is_generated=False, is_in_place=True, owner=inclusion)


def _words(text: str) -> list[str]:
    return text.translate(_SEPARATORS).split()


def _depth(text: str) -> int:
    code = _NOT_CODE.sub("", text)
    return code.count("(") - code.count(")")
