"""The output for the launcher: each file that had to change is a file of its own.

So the compiler itself knows what is a header and what is a system header, and reports who included
what. Generated code that all files share is a system header too.
"""

from __future__ import annotations

import os
from collections.abc import Iterable

from ..base.copies import Copy, Role
from ..cache.stamps import fingerprint
from ..rewrite.plan import Plan
from ..source.origins import Origins
from ..source.trace import Inclusion
from ..syntax.directives import Directive
from ..syntax.lexer import code_tokens
from .editor import Editor, line_around
from .includes import Includes, respelled
from .source_edits import SourceEdit
from .system_text import SystemText

SYSTEM_HEADER = "#pragma GCC system_header\n"
# GCC takes a _Pragma in a header for text of the main file, which the global module fragment bars.
_IN_FRAGMENT = '#pragma GCC diagnostic ignored "-Wglobal-module"\n'


class SeparateFiles(Editor):
    def __init__(self, origins: Origins, plan: Plan) -> None:
        super().__init__(origins, plan, SystemText(origins))
        # The sources of one command share a folder.
        name = os.fsencode(os.path.basename(self._trace.main.source.name))
        self._stem = f"declcall-{fingerprint(name).hex()[:8]}"

    def files(self) -> tuple[bytes, list[Copy]]:
        """The main file, and all that it needs."""
        includes = Includes(self._expanded, self._edits.by_inclusion, None, None)
        self._expanded = includes.expanded
        main, *headers = sorted(includes.copied, key=lambda each: each.start)
        names = {each: f"{self._stem}-{number}.h" for number, each in enumerate(headers, 1)}
        preface = self._preface_file()

        def text_of(inclusion: Inclusion) -> bytes:
            def renamed(directive: Directive, header: Inclusion) -> SourceEdit:
                return respelled(directive, inclusion, f'"{names[header]}"')

            is_root = inclusion is main or inclusion in self._expanded.forced
            head = SYSTEM_HEADER if inclusion.is_system else ""
            head += "module;\n" if inclusion is main and self._expanded.modules.name else ""
            head += f'#include "{preface.name}"\n' if is_root else ""
            head += f"{self._line(inclusion, 1)}\n"
            edits = [*includes.edits(inclusion, renamed), *self._as_main_file(inclusion)]
            return self._encoded(inclusion, head, edits)

        code = text_of(main)
        copies = [Copy(names[h], h.source.name, self._role(h), text_of(h)) for h in headers]
        resources = (Copy(*each, "resource") for each in includes.resources.items())
        return code, [preface, *copies, *resources]

    def _role(self, header: Inclusion) -> Role:
        if header in self._expanded.forced:
            return "forced"
        return "system header" if header.is_system else "header"

    def _preface_file(self) -> Copy:
        is_in_fragment = self._expanded.modules.name and self._trace.preprocessed.family == "gcc"
        head = SYSTEM_HEADER + (_IN_FRAGMENT if is_in_fragment else "")
        text = f"#pragma once\n{head}{self._preface()}"
        return Copy(f"{self._stem}.h", "", "preface", self._trace.encoding.encoded(text))

    def _encoded(self, inclusion: Inclusion, head: str, edits: Iterable[SourceEdit]) -> bytes:
        text = "".join(chunk.text for chunk in self._body(inclusion, edits))
        ending = "" if inclusion.parent else self._ending()
        return self._trace.encoding.encoded(f"{head}{text}{ending}")

    def _realignment(
        self, inclusion: Inclusion, start: int, end: int, is_inside: bool
    ) -> str | None:
        before, after = line_around(inclusion.source, start, end)
        if next(code_tokens(after.rstrip("\\ \t")), None) is None:
            return None
        return self._new_line(inclusion, start, " " * len(before))
