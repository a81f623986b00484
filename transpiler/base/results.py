"""What a successful lowering hands back."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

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
    # Whether the output has the compiler check that it would call the same function.
    confirmed: bool = False


@dataclass(frozen=True)
class Result:
    """The lowered translation unit."""

    code: bytes
    sites: tuple[Resolution, ...]
    dependencies: tuple[str, ...]
    # For the launcher, not for the API: whether the original would compile to something else.
    is_changed: bool = True

    def to_plain(self) -> tuple[Any, ...]:
        """As built-in types alone, for the cache."""
        sites = [
            tuple(
                tuple(vars(v).values()) if isinstance(v, Location) else v for v in vars(s).values()
            )
            for s in self.sites
        ]
        return self.code, sites, self.dependencies, self.is_changed

    @classmethod
    def from_plain(
        cls, code: bytes, plain_sites: list[Any], dependencies: tuple[str, ...], is_changed: bool
    ) -> Result:
        sites = (
            Resolution(Location(*at), feature, operand, function, home and Location(*home), *rest)
            for at, feature, operand, function, home, *rest in plain_sites
        )
        return cls(code, tuple(sites), dependencies, is_changed)
