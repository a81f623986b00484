"""What libclang is given for a pass: the text, its names, and the arguments."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from ..rewrite.numbering import numbered_text

if TYPE_CHECKING:
    from ..rewrite.source_map import SourceMap
    from ..source.expanded import Expanded
    from .findings import Place

MAIN = "/declcall-probe.cpp"
LEADING = "/declcall-probe.hpp"
PREFIX = "declcall_probe_"
# The last declaration of a probe. What follows it was instantiated at the end of the unit.
END_OF_UNIT = f"{PREFIX}end_of_unit"
# The probe reports through these. A module file keeps those that it was compiled with.
WARNINGS = (
    *("-Wno-everything", "-Wdeprecated-declarations", "-Wunevaluated-expression"),
    "-Wuser-defined-warnings",
)
ARGUMENTS = (
    *("-ferror-limit=0", "-fno-spell-checking", "-ftemplate-backtrace-limit=0"),
    *WARNINGS,
    "-fbracket-depth=1024",
    *("-Xclang", "-fallow-pch-with-compiler-errors", "-Xclang", "-fno-validate-pch"),
)


class Leading(NamedTuple):
    """The expanded text up to `end`, with any `#line` directives that it needs."""

    source_map: SourceMap
    end: int

    @classmethod
    def of(cls, expanded: Expanded, limit: int) -> Leading:
        """As much as can be precompiled ahead of the offset `limit`."""
        end = expanded.leading_end(limit)
        return cls(numbered_text(expanded, [(0, end)]), end)

    @property
    def text(self) -> str:
        return self.source_map.text

    def offset(self, position: int) -> int:
        return self.source_map.origin(position)[0]


class Probe(NamedTuple):
    """`rest` is all that follows the `leading` text.

    Without `bodies`, most function bodies in `leading` are skipped, and with them the
    instantiations that they cause. `inspected` pairs offsets of the expanded text with their
    places in `rest`, and `place` tells what an offset into `rest` stands for.
    """

    leading: Leading
    rest: str
    bodies: bool
    inspected: tuple[tuple[int, int], ...]
    place: Callable[[int], Place]


class Imports(NamedTuple):
    """The arguments by which a probe imports headers, and the files that those stand for.

    If the leading text then `is_cheap`, it is parsed in each pass and not precompiled.
    """

    arguments: Sequence[str] = ()
    sources: Sequence[str] = ()
    is_cheap: bool = False


class NamedModules(NamedTuple):
    """The arguments that give a unit its imports, and what an offset into each source means."""

    arguments: Sequence[str] = ()
    places: Mapping[str, Callable[[int], Place]] = {}
    # An offset of the expanded text that is past its last import.
    end: int = 0
