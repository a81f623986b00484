"""A unit may include headers that were lowered before, each with its own part of the runtime."""

from __future__ import annotations

from bisect import bisect_left

from ..source.expanded import Expanded

_GUARDS = ("DECLCALL_LOWERED_", "DECLCALL_HAS_")


def runtime_in(expanded: Expanded, limit: int) -> tuple[str, int]:
    """Defines the guards of the parts that stand ahead of `limit`, and tells where those end.

    The expanded text has those parts without their guards, so the probe's own must yield to them.
    """
    trace, guards, end = expanded.trace, "", 0
    for name in (name for name in trace.own_macros if name.startswith(_GUARDS)):
        header = trace.inclusion_at(trace.macros[name][0].start())
        index = bisect_left(expanded.lines, header.end, key=lambda line: line.position)
        after = expanded.starts[index]
        if header.parent and after <= limit and expanded.outline.is_between_declarations(after):
            guards, end = f"{guards}#define {name}\n", max(end, after)
    return guards, end
