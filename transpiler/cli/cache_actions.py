"""`--cache-size` and `--clear-cache`, for both commands."""

from __future__ import annotations

import os

from ..cache import upkeep
from ..cache.store import entries_folder
from .presentation import printable


def perform(cache_dir: str | None, clears: bool, measures: bool) -> str:
    """Returns what to print. The cache is cleared before it is measured."""
    folder = entries_folder(cache_dir)
    name, text = printable(os.path.dirname(folder)), ""
    if clears:
        before = _amount(folder)
        upkeep.clear(folder)
        text += f"{name}: removed {before}\n"
    if measures:
        text += f"{name}: {_amount(folder)}\n"
    return text


def _amount(folder: str) -> str:
    sizes = upkeep.sizes(folder)
    return f"{sum(sizes) / (1 << 20):.1f} MiB in {len(sizes)} file{'' if len(sizes) == 1 else 's'}"
