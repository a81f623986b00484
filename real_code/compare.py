"""Compares the report of declcall-lower with the functions that the original calls reached."""

import json
import os
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .rewrite import Layout
from .sites import Place, Site


@dataclass
class Comparison:
    """Functions are told apart by where they are declared, and not by template arguments."""

    confirmed: int = 0
    right: int = 0
    wrong: dict[Site, str] = field(default_factory=dict)
    # The report lacks these, as it does a site in a group that the compiler skips.
    unreported: list[Site] = field(default_factory=list)
    # For these it names further functions, from instantiations that the survey did not reach.
    wider: dict[Site, str] = field(default_factory=dict)


def compare(report: Path, layout: Layout) -> Comparison:
    def place(location: dict[str, Any]) -> Place:
        return os.path.realpath(report.parent / location["file"]), location["line"]

    entries: dict[Site, list[dict[str, Any]]] = defaultdict(list)
    for entry in json.loads(report.read_bytes())["sites"]:
        if on_line := layout.get(place(entry["location"])):
            _, site = min(on_line, key=lambda each: abs(each[0] - entry["location"]["column"]))
            entries[site].append(entry)

    result = Comparison()
    for site in sorted(site for on_line in layout.values() for _, site in on_line):
        if site not in entries:
            result.unreported.append(site)
            continue
        result.confirmed += all(entry["confirmed"] for entry in entries[site])
        chosen = {place(e["declared_at"]): e["function"] for e in entries[site] if e["declared_at"]}
        missed = sorted(each.name for each in site.callees if not each.places & chosen.keys())
        known = {where for callee in site.callees for where in callee.places}
        others = [f"{name} at {at[0]}:{at[1]}" for at, name in chosen.items() if at not in known]
        if missed:
            instead = others[0] if others else "no further function"
            result.wrong[site] = f"the call reached {missed[0]}; the report names {instead}"
            continue
        result.right += 1
        if others:
            result.wider[site] = f"the report also names {others[0]}"
    return result
