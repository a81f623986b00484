"""Puts the output together: the user's bytes, the edits, and the headers that had to change."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterator

from ..base.errors import LowerError
from ..rewrite.plan import Plan, Rewrite
from ..rewrite.rendering import rendered
from ..rewrite.runtime import runtime_for
from ..rewrite.source_map import Chunk, SourceMap, line_directive
from ..source.file import NEWLINE
from ..source.origins import Origins
from ..source.trace import Inclusion
from ..syntax.directives import Directive
from ..syntax.lexer import IDENTIFIER, LITERAL
from .includes import Includes
from .opening import BOM, opening
from .source_edits import SourceEdit, SourceEdits
from .warnings import header_pragmas

_GENERATED = '#line 1 "<declcall-lower>"'
_UNIT_SUFFIXES = (".cpp", ".cc", ".cxx", ".c++", ".cp", ".C")
_NAME = re.compile(rf"(?m:^\#.*)|{LITERAL}|(?P<name>{IDENTIFIER})(?P<call>\s*\()?")


def assemble(origins: Origins, plan: Plan, output_dir: str | None) -> bytes:
    return mapped_output(origins, plan, output_dir).text.encode("latin-1")


def mapped_output(origins: Origins, plan: Plan, output_dir: str | None) -> SourceMap:
    return SourceMap(list(_Assembly(origins, plan, output_dir).chunks()))


class _Assembly:
    def __init__(self, origins: Origins, plan: Plan, output_dir: str | None) -> None:
        self._plan = plan
        self._expanded = expanded = origins.expanded
        self._trace = expanded.trace
        self._includes = Includes(expanded, output_dir)
        self._edits = SourceEdits(origins, rendered(expanded.text, plan.rewrites).chunks)
        self._inlined: set[Inclusion] = set()
        chosen = {self._trace.main, *self._edits.by_inclusion}
        while not chosen <= self._inlined:
            self._inlined = self._trace.close_over(chosen)
            chosen.update(*map(self._includes.unspellable, self._inlined))
        if forced := next(iter(self._inlined & expanded.forced), None):
            message = (
                "this header needs lowering, but the compiler reads it through -include, "
                "past the lowered file; #include it instead"
            )
            raise LowerError(forced.source.diagnostic(message, 1, 1))

    def chunks(self) -> Iterator[Chunk]:
        main = self._trace.main
        text = main.source.text
        yield _generated(f"{opening(text)}{self._preface()}{self._line(main, 1)}\n", main, 0, 0)
        yield from self._body(main)
        if self._edits.at_the_end:
            last = f"\n\n{_GENERATED}{self._guarded(self._edits.at_the_end, main.end)}\n"
            yield _generated(last, main, len(text), len(text))

    def _preface(self) -> str:
        plan, main = self._plan, self._trace.main
        declared = rendered("", [Rewrite(0, 0, plan.spelled(plan.preface))]).text
        macros = [edit.text for edits in self._edits.by_inclusion.values() for edit in edits]
        used = [*plan.generated_text(), *(text for text in macros if "DECLCALL_" in text)]
        is_header = not main.source.name.endswith(_UNIT_SUFFIXES)
        is_shared = is_header or "DECLCALL_LOWERED_CORE" in self._trace.macros
        text = runtime_for(used, "header" if is_shared else "output")
        text += declared if plan.preface else ""
        # The command line's macros are live here.
        first_line = self._expanded.lines[:2][-1].position
        return f"{_GENERATED}\n{self._guarded(text, first_line)}" if text else ""

    def _body(self, inclusion: Inclusion) -> Iterator[Chunk]:
        text = inclusion.source.text
        edits = [*self._edits.by_inclusion.get(inclusion, ()), *self._directive_edits(inclusion)]
        done = len(BOM) if text.startswith(BOM) else 0
        for edit in sorted(edits, key=lambda edit: edit[:2]):
            yield _kept(inclusion, done, edit.start)
            if edit.header:
                yield from self._header(edit.header)
            yield _generated(self._replacement(edit, inclusion), inclusion, edit.start, edit.end)
            done = edit.end
        yield _kept(inclusion, done, len(text))

    def _replacement(self, edit: SourceEdit, inclusion: Inclusion) -> str:
        if edit.position is None:
            return edit.text
        text = self._guarded(edit.text, edit.position)
        if "\n" not in text:
            return text
        mark = f"\n{_GENERATED}" if edit.text.startswith("\n") else ""
        line = self._line(inclusion, inclusion.source.line_of(edit.end))
        if not edit.text.endswith("\n") and "\n" in edit.text:
            # The user's own text follows the generated lines, and keeps its number.
            head, _, tail = text.rpartition("\n")
            return f"{mark}{head}\n{line}\n{tail}"
        return f"{mark}{text.rstrip()}\n{line}\n"

    def _guarded(self, text: str, position: int) -> str:
        """Keeps the user's macros off text that is generated, or has been expanded already."""
        macros, names = self._trace.macros, dict[str, None]()
        for match in _NAME.finditer(text):
            if match["name"] in macros and (macro := self._trace.macro_at(match["name"], position)):
                is_invoked = match["call"] or not macro.text.startswith("(")
                if is_invoked and macro.text.strip() != match["name"]:
                    names[match["name"]] = None
        if not names:
            return text
        hide = "".join(f'\n#pragma push_macro("{name}")\n#undef {name}' for name in names)
        show = "".join(f'#pragma pop_macro("{name}")\n' for name in names)
        return f"{hide}\n{text}\n{show}"

    def _directive_edits(self, inclusion: Inclusion) -> Iterator[SourceEdit]:
        source, includes = inclusion.source, self._includes
        for directive, include in includes.of(inclusion):
            if include.entered in self._inlined:
                after = self._line(inclusion, source.line_of(directive.end) + 1)
                yield SourceEdit(directive.start, directive.end, after, header=include.entered)
            elif not include.entered and self._is_inlined_once(includes.target(include, inclusion)):
                yield _blank(directive, inclusion)
            elif spelling := includes.new_spelling(include, inclusion):
                edit = includes.respelled(directive, spelling)
                breaks = NEWLINE.findall(source.text, edit.start, edit.end)
                yield edit._replace(text=edit.text + "".join(f" \\{each}" for each in breaks))
        yield from includes.tests(inclusion)
        yield from includes.resources(inclusion)
        for directive in source.directives if inclusion.parent else ():
            if directive.is_pragma_once or directive.is_pragma_system_header:
                yield _blank(directive, inclusion)

    def _is_inlined_once(self, path: str | None) -> bool:
        sources = (each.source for each in self._inlined)
        return path is not None and any(s.is_once and s.is_file(path) for s in sources)

    def _header(self, header: Inclusion) -> Iterator[Chunk]:
        expanded, size = self._expanded, len(header.source.text)
        start = expanded.starts[bisect_left(expanded.lines, header.start, key=lambda x: x.position)]
        before = after = ""
        if expanded.outline.before(start).offset >= start:  # GCC takes no pragma in a declaration.
            before, after = header_pragmas(header, self._trace.preprocessed.family == "gcc")
        yield _generated(f"{before}{self._line(header, 1)}\n", header, 0, 0)
        yield from self._body(header)
        # The blank line ends a last line that has no line break, or has a splice.
        yield _generated(f"\n\n{after}", header, size, size)

    def _line(self, inclusion: Inclusion, line: int) -> str:
        renumberings = self._expanded.renumberings.get(inclusion, ())
        return line_directive(inclusion.source.name, line, renumberings)


def _kept(inclusion: Inclusion, start: int, end: int) -> Chunk:
    text = inclusion.source.text[start:end]
    return Chunk(text, start, is_generated=False, is_in_place=True, owner=inclusion)


def _generated(text: str, inclusion: Inclusion, start: int, end: int) -> Chunk:
    return Chunk(
        text, start, is_generated=True, is_in_place=False, owner=inclusion, replaced_end=end
    )


def _blank(directive: Directive, inclusion: Inclusion) -> SourceEdit:
    breaks = NEWLINE.findall(inclusion.source.text, directive.start, directive.end)
    return SourceEdit(directive.start, directive.end, "".join(breaks))
