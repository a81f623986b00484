"""Tells what each site came to: as text for `--explain`, as JSON for `--report`."""

from __future__ import annotations

import json
from collections.abc import Sequence

from ..base.diagnostics import Location
from ..base.results import Resolution
from ..base.version import VERSION
from .presentation import printable

FORMAT_VERSION = 1


def explanation(path: str, sites: Sequence[Resolution]) -> str:
    if not sites:
        return f"{printable(path)}: nothing to lower\n"
    lines = []
    for site in sites:
        text = " ".join(site.operand.split())
        text = f"({text})" if site.feature == "declcall" else f": {text}"
        lines.append(f"{site.location}: {site.feature}{text}")
        missing = "none; only the type is used" if site.feature == "declcall" else None
        facts = {
            "instantiation": site.instantiation,
            "function": site.function or missing,
            "declared at": site.declared_at,
            "type": site.type,
            "lowered as": site.strategy,
            "confirmed": "yes" if site.confirmed else "no",
        }
        lines += [f"  {label + ':':14} {fact}" for label, fact in facts.items() if fact]
    return "".join(f"{printable(line)}\n" for line in lines)


def report(path: str, sites: Sequence[Resolution]) -> bytes:
    document = {
        "format_version": FORMAT_VERSION,
        "tool_version": VERSION,
        "input": _text(path),
        "sites": [
            {
                "location": _place(site.location),
                "feature": site.feature,
                "operand": _text(site.operand),
                "instantiation": _text(site.instantiation),
                "function": _text(site.function),
                "declared_at": _place(site.declared_at),
                "type": _text(site.type),
                "strategy": site.strategy,
                "confirmed": site.confirmed,
            }
            for site in sites
        ],
    }
    return json.dumps(document, indent=2, ensure_ascii=False).encode() + b"\n"


def _place(location: Location | None) -> dict[str, object] | None:
    if location is None:
        return None
    return {"file": _text(location.file), "line": location.line, "column": location.column}


def _text(text: str | None) -> str | None:
    """JSON cannot carry bytes that are not UTF-8: each becomes U+FFFD."""
    return text and text.encode(errors="surrogateescape").decode(errors="replace")
