"""Results of pure functions whose libraries are slow to load, kept from run to run."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

_MAX_KEPT = 4096
_RESULTS: dict[str, Any] = {}
_BORROWED: dict[str, Any] = {}


def recall(key: object, compute: Callable[[], Any]) -> Any:
    """The result must be made of built-in types."""
    text = repr(key)
    if text not in _RESULTS:
        _RESULTS[text] = _BORROWED[text] if text in _BORROWED else compute()
    return _RESULTS[text]


def restore(results: dict[str, Any]) -> None:
    _RESULTS.update(results)


def borrow(results: dict[str, Any]) -> None:
    """Those of another file. A snapshot has only the ones that were recalled."""
    _BORROWED.update(results)


def has_computed() -> bool:
    """Whether there is a result that was not borrowed."""
    return not _RESULTS.keys() <= _BORROWED.keys()


def snapshot() -> dict[str, Any]:
    return dict(list(_RESULTS.items())[-_MAX_KEPT:])
