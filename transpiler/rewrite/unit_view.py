"""A unit as a tool that reads source is to see it."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from functools import cached_property

from ..base.diagnostics import Diagnostic
from ..base.results import Resolution
from .file_view import FileView


@dataclass
class View:
    """Files are named by their real paths, and only those that had to change are in `files`.

    Clang must read the `preface` first, and have `__cpp_declcall` defined if the unit `is_changed`.
    """

    files: dict[str, FileView] = field(default_factory=dict)
    preface: bytes = b""
    is_changed: bool = False
    errors: list[Diagnostic] = field(default_factory=list)
    sites: list[Resolution] = field(default_factory=list)
    # The project's own files in the unit, as the compiler spelled them.
    sources: list[str] = field(default_factory=list)
    # Those of them whose text is not the one on the disk.
    unsaved: list[str] = field(default_factory=list)

    @cached_property
    def real_sources(self) -> set[str]:
        return set(map(os.path.realpath, self.sources))
