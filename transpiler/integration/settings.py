"""The launcher's own options, and a lowering under them."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import NamedTuple

from ..cache.store import Store
from ..driver.entry import Entry, PlainResult


class Settings(NamedTuple):
    enable: Sequence[str] = ()
    cache: bool | str = True

    def lower(
        self, path: str, compiler: Sequence[str], flags: Sequence[str], is_launched: bool = False
    ) -> PlainResult:
        """A result in the cache is served without loading the rest of the tool."""
        entry = None
        if store := Store.open(self.cache):
            entry = Entry(store, path, compiler, flags, self.enable, os.getcwd(), None, is_launched)
            if cached := entry.load():
                return cached
        from ..driver.api import run

        return run(
            path, compiler, flags, self.enable, self.cache, is_launched=is_launched, tried=entry
        )
