"""Results of pure functions whose libraries are slow to load, kept from run to run."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

_MAX_KEPT = 4096
_RESULTS: dict[str, Any] = {}


def recall(key: object, compute: Callable[[], Any]) -> Any:
    """The result must be made of built-in types."""
    text = repr(key)
    if text not in _RESULTS:
        _RESULTS[text] = compute()
    return _RESULTS[text]


def restore(results: dict[str, Any]) -> None:
    _RESULTS.update(results)


def snapshot() -> dict[str, Any]:
    return dict(list(_RESULTS.items())[-_MAX_KEPT:])
