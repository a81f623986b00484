"""What one run has been asked to do."""

from __future__ import annotations

from typing import NamedTuple

from ..cache.store import Store
from ..toolchain.compiler import Toolchain
from .entry import Entry


class Job(NamedTuple):
    toolchain: Toolchain
    path: str
    enable: frozenset[str]
    output_dir: str | None
    is_launched: bool
    store: Store | None
    entry: Entry
    takes_shortcuts: bool = True
