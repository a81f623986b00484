"""The output as one file, which has each header that had to change inlined."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterator

from ..base.errors import LowerError
from ..cache.stamps import fingerprint
from ..rewrite.plan import Plan
from ..rewrite.source_map import Chunk, SourceMap
from ..source.origins import Origins
from ..source.trace import Inclusion
from ..syntax.directives import Directive
from ..syntax.lexer import code_tokens
from .editor import Editor, generated, line_around
from .header_names import HeaderNames, is_header
from .includes import Includes, blank
from .opening import opening
from .source_edits import SourceEdit
from .warnings import header_pragmas

# An unnamed namespace, or a member whose type may have no name.
_NO_LINKAGE = r"\bnamespace\s*\{|\b(?:struct|class|enum|union)\s*\{|[{;:]\s*decltype\s*\("


def single_file(origins: Origins, plan: Plan, output_dir: str | None) -> SourceMap:
    return SourceMap(list(_SingleFile(origins, plan, output_dir).chunks()))


class _SingleFile(Editor):
    def __init__(self, origins: Origins, plan: Plan, output_dir: str | None) -> None:
        trace = origins.expanded.trace
        # Other lowered headers may bring the same text into a unit.
        self._is_header = is_header(trace.main.source.name)
        super().__init__(origins, plan, None)
        self._names = HeaderNames(trace.main.source.path, output_dir, trace.cwd, trace.search)
        changed = self._edits.by_inclusion
        self._includes = Includes(self._expanded, changed, output_dir, self._names.spelling)
        self._expanded = self._includes.expanded
        if forced := next(iter(self._includes.copied & self._expanded.forced), None):
            message = (
                "this header needs lowering, but the compiler reads it through -include, "
                "past the lowered file; #include it instead"
            )
            raise LowerError(forced.source.diagnostic(message, 1, 1))

    def chunks(self) -> Iterator[Chunk]:
        main = self._trace.main
        text = main.source.text
        body = list(self._file(main))
        enter, leave = self._once(main)
        head = f"{opening(text)}{enter}{self._names.definitions}{self._preface()}"
        yield generated(f"{head}{self._line(main, 1)}\n", main, 0, 0)
        yield from body
        if ending := self._ending() + (leave and f"\n\n{leave}"):
            yield generated(ending, main, len(text), len(text))

    def _declaration(self, text: str) -> str:
        if not self._is_header:
            return text
        enter, leave = _guard(text)
        return f"{enter}{text}\n{leave.rstrip()}"

    def _realignment(
        self, inclusion: Inclusion, start: int, end: int, is_inside: bool
    ) -> str | None:
        """People read this file, so a site stays whole, and punctuation follows it directly."""
        before, after = line_around(inclusion.source, start, end)
        if is_inside or not any(t.kind in ("identifier", "literal") for t in code_tokens(after)):
            return None
        return self._new_line(inclusion, start, " " * len(before))

    def _file(self, inclusion: Inclusion) -> Iterator[Chunk]:
        def inlined(directive: Directive, header: Inclusion) -> SourceEdit:
            after = self._line(inclusion, inclusion.source.line_of(directive.end) + 1)
            return SourceEdit(directive.start, directive.end, after, header=header)

        edits = [*self._includes.edits(inclusion, inlined), *self._header_edits(inclusion)]
        if self._plan.rewrites and re.search(_NO_LINKAGE, self._expanded.text):
            edits += self._as_main_file(inclusion)
        return self._body(inclusion, edits, self._header)

    def _header_edits(self, header: Inclusion) -> Iterator[SourceEdit]:
        """For what a compiler warns of in a main file alone."""
        if header.parent is None:
            return
        source = header.source
        lines = self._expanded.definitions.values() if self._observers.unused_macros else ()
        defined = {line.number for line in lines if line.inclusion is header}
        for directive in source.directives:
            if directive.is_pragma_system_header:
                yield blank(directive, header)
            elif defined and directive.name == "define":
                # GCC 12 obeys no pragma about an unused macro, so each one is used.
                first, last = source.line_of(directive.start), source.line_of(directive.end)
                name = next(code_tokens(directive.body), None)
                if name and not defined.isdisjoint(range(first, last + 1)):
                    use = f"\n#ifdef {name.text}\n#endif\n{self._line(header, last + 1)}"
                    yield SourceEdit(directive.end, directive.end, use)

    def _header(self, header: Inclusion) -> Iterator[Chunk]:
        expanded, size = self._expanded, len(header.source.text)
        start = expanded.starts[bisect_left(expanded.lines, header.start, key=lambda x: x.position)]
        before = after = ""
        if expanded.outline.before(start).offset >= start:  # GCC takes no pragma in a declaration.
            before, after = header_pragmas(header, self._trace.preprocessed.family == "gcc")
        enter, leave = self._once(header)
        yield generated(f"{before}{enter}{self._line(header, 1)}\n", header, 0, 0)
        yield from self._file(header)
        # The blank line ends a last line that has no line break, or has a splice.
        yield generated(f"\n\n{leave}{after}", header, size, size)

    def _once(self, inclusion: Inclusion) -> tuple[str, str]:
        """A guard does for all copies of a header what `#pragma once` does for the file."""
        is_guarded = self._is_header and inclusion.source.is_once
        return _guard(inclusion.source.text) if is_guarded else ("", "")


def _guard(text: str) -> tuple[str, str]:
    name = f"DECLCALL_HAS_{fingerprint(text.encode('latin-1')).hex()[:16]}"
    return f"#ifndef {name}\n#define {name}\n", "#endif\n"
