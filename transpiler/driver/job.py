"""What one run has been asked to do, and what its sites came to."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from ..cache.store import Store
from ..toolchain.compiler import Toolchain
from .entry import Entry

if TYPE_CHECKING:
    from ..base.diagnostics import Diagnostic
    from ..base.results import Resolution
    from ..cache.stamps import Stamp
    from ..engine.legacy import Legacy
    from ..rewrite.plan import Plan
    from ..rewrite.source_map import SourceMap


class Job(NamedTuple):
    toolchain: Toolchain
    path: str
    enable: frozenset[str]
    output_dir: str | None
    is_launched: bool
    store: Store | None
    entry: Entry
    takes_shortcuts: bool = True
    # Whether the sites that are sound are wanted even if others have errors.
    is_tolerant: bool = False


class Outcome(NamedTuple):
    """`files_read` are those that libclang read. Only a tolerant job has `errors`."""

    plan: Plan
    resolutions: list[Resolution]
    files_read: set[str]
    errors: Sequence[Diagnostic] = ()
    # For the importers of the unit.
    probe: SourceMap | None = None
    legacy: Legacy | None = None
    # What its imports rest on, if anything can vouch for them, and their project's files.
    evidence: Sequence[Stamp] | None = ()
    imported_files: Sequence[str] = ()
