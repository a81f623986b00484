"""What the lowering of an importable unit leaves for that of its importers, in built-in types."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple


class Legacy(NamedTuple):
    # The sites in its templates, as their feature describes them.
    sites: list[Sequence[Any]]
    # The name of a site, a key and a function for each answer that it has, in words.
    answers: list[tuple[str, str, str]]
    # The generated declarations of its last probe, and those of its output.
    probed: list[str]
    declared: list[str]
