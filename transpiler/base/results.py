"""What a successful lowering hands back."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import astuple, dataclass
from typing import Any

from .copies import Copy
from .diagnostics import Diagnostic, Location

# The strategy of a site in a template that the unit never instantiates.
NOT_INSTANTIATED = "not instantiated"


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
    # These two are for the launcher, not for the API. The first is whether the original would
    # compile to something else.
    is_changed: bool = True
    copies: tuple[Copy, ...] = ()
    warnings: tuple[Diagnostic, ...] = ()

    def to_plain(self) -> tuple[Any, ...]:
        """As built-in types alone, for the cache."""
        sites = [
            tuple(
                tuple(vars(v).values()) if isinstance(v, Location) else v for v in vars(s).values()
            )
            for s in self.sites
        ]
        copies = [tuple(copy) for copy in self.copies]
        warnings = [
            (each.message, _plain(each.location), each.source_line, _plain(each.end))
            for each in self.warnings
        ]
        return self.code, sites, self.dependencies, self.is_changed, copies, warnings

    @classmethod
    def from_plain(
        cls,
        code: bytes,
        sites: list[Any],
        dependencies: tuple[str, ...],
        is_changed: bool,
        copies: Sequence[Any],
        warnings: Sequence[Any],
    ) -> Result:
        resolutions = (
            Resolution(Location(*at), feature, operand, function, home and Location(*home), *rest)
            for at, feature, operand, function, home, *rest in sites
        )
        diagnostics = (
            Diagnostic(message, at and Location(*at), line, (), end and Location(*end), "warning")
            for message, at, line, end in warnings
        )
        files = tuple(Copy(*each) for each in copies)
        return cls(code, tuple(resolutions), dependencies, is_changed, files, tuple(diagnostics))


def _plain(location: Location | None) -> tuple[Any, ...] | None:
    return astuple(location) if location else None
