"""What Python and our libraries compile from text, which is the same for every file.

A key holds the text that was compiled. `driver/compiled_entry.py` keeps the table in the cache.
"""

from __future__ import annotations

import marshal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

Key = tuple[str | bytes | int, ...]
# Each value is marshalled by itself, since a run needs only some of them.
Table = dict[Key, bytes]

# Some patterns hold a user's names, so the table would grow without end.
MAX_BYTES = 1 << 20

_kept: Table = {}
_used: Table = {}
_is_grown = False


def find(key: Key) -> Any:
    """Raises `KeyError`."""
    data = _used[key] = _used.get(key) or _kept[key]
    return marshal.loads(data)


def has_any(kind: str) -> bool:
    return any(key[0] == kind for key in _kept)


def add(key: Key, value: Any, is_cheap: bool = False) -> None:
    """The value must be made of built-in types and code objects.

    One that `is_cheap` to make again is no reason to save the table.
    """
    global _is_grown
    _used[key] = marshal.dumps(value)
    _is_grown |= not is_cheap


def recall(key: Key, compute: Callable[[], Any]) -> Any:
    try:
        return find(key)
    except KeyError:
        pass
    value = compute()
    add(key, value)
    return value


def restore(table: Table) -> None:
    _kept.update(table)


def is_grown() -> bool:
    return _is_grown


def snapshot() -> Table:
    """As much as fits, and first what this run has used."""
    global _is_grown
    table: Table = {}
    room, _is_grown = MAX_BYTES, False
    for key, data in (*_used.items(), *_kept.items()):
        size = len(data) + len(marshal.dumps(key))
        if key not in table and size <= room:
            table[key] = data
            room -= size
    return table
