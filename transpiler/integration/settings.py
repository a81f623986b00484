"""The launcher's own options, and a lowering under them."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import NamedTuple


class Lowered(NamedTuple):
    code: bytes
    dependencies: Sequence[str]
    is_changed: bool


class Settings(NamedTuple):
    enable: Sequence[str] = ()
    cache: bool | str = True

    def lower(self, path: str, compiler: Sequence[str], flags: Sequence[str]) -> Lowered:
        """A result in the cache is served without loading the rest of the tool."""
        from ..cache.store import Store
        from ..driver.entry import Entry

        store = Store.open(self.cache)
        entry = store and Entry(store, path, compiler, flags, self.enable, os.getcwd(), None)
        if fields := entry and entry.load():
            code, _, dependencies, is_changed = fields
            return Lowered(code, dependencies, is_changed)
        from ..driver.api import lower

        result = lower(path, compiler=compiler, flags=flags, enable=self.enable, cache=self.cache)
        return Lowered(result.code, result.dependencies, result.is_changed)
