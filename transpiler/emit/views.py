"""The output for a tool that reads source, such as clangd: the edits of each file, in its lines."""

from __future__ import annotations

from ..rewrite.file_view import FileView
from ..rewrite.plan import Plan
from ..rewrite.runtime import whole_runtime
from ..source.origins import Origins
from ..source.trace import Inclusion
from .editor import Editor
from .overlay import in_its_line
from .separate_files import SYSTEM_HEADER
from .source_edits import SourceEdit


class Views(Editor):
    def __init__(self, origins: Origins, plan: Plan) -> None:
        super().__init__(origins, plan, None)

    def preface(self) -> bytes:
        """It seldom changes, so that clangd can keep the headers that it has precompiled."""
        runtime = whole_runtime(self._plan.runtime_folders) + self._first_declarations()
        text = self._guarded(runtime, self._expanded.lines[:2][-1].position)
        return f"{SYSTEM_HEADER}{text}".encode("latin-1")

    def files(self) -> dict[str, FileView]:
        """By path. Of a file that is read twice, the first reading with an edit counts."""
        main = self._trace.main
        views: dict[str, FileView] = {}
        for inclusion in sorted({main, *self._edits.by_inclusion}, key=lambda each: each.start):
            text = inclusion.source.text
            chunks = (chunk for chunk in self._body(inclusion) if chunk.is_generated)
            edits = [(chunk.offset, chunk.replaced_end, chunk.text) for chunk in chunks]
            if inclusion is main and (ending := self._ending()):
                edits.append((len(text), len(text), ending))
            encoded = ((start, end, new.encode("latin-1")) for start, end, new in edits)
            views.setdefault(inclusion.source.path, FileView(text.encode("latin-1"), encoded))
        return views

    def _replacement(self, edit: SourceEdit, inclusion: Inclusion) -> str:
        return super()._replacement(in_its_line(edit, inclusion), inclusion)
