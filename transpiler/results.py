"""What a successful lowering hands back."""

from __future__ import annotations

from dataclasses import dataclass

from .diagnostics import Location


@dataclass(frozen=True)
class Resolution:
    """What one site came to. A site in a template has one for each set of argument types."""

    location: Location
    feature: str
    operand: str
    function: str | None
    declared_at: Location | None
    type: str | None
    strategy: str
    instantiation: str | None = None


@dataclass(frozen=True)
class Result:
    """The lowered translation unit."""

    code: bytes
    sites: tuple[Resolution, ...]
    dependencies: tuple[str, ...]
