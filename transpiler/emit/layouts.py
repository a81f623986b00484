"""Chooses how the output is laid out in files."""

from __future__ import annotations

from ..base.copies import Copy
from ..rewrite.plan import Plan
from ..source.origins import Origins
from .observers import Observers
from .overlay import Overlay
from .separate_files import SeparateFiles
from .single_file import single_file


def lay_out(
    origins: Origins, plan: Plan, output_dir: str | None, is_launched: bool
) -> tuple[bytes, list[Copy]]:
    """The main file, and the launcher's other files. It needs none for a unit with no change."""
    trace = origins.expanded.trace
    if not is_launched:
        return trace.encoding.encoded(single_file(origins, plan, output_dir).text), []
    if not plan.rewrites:
        return b"", []
    # An overlay has its preface read first, and nothing may come ahead of a module unit.
    keeps_names = Observers.of(trace.preprocessed).file_names and not origins.expanded.modules.name
    if keeps_names and (found := Overlay(origins, plan).overlays()):
        return b"", found
    return SeparateFiles(origins, plan).files()
