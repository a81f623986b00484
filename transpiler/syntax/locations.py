"""Code that asks for its own place in the source, as `std::source_location::current()` does."""

from __future__ import annotations

import re
from collections.abc import Iterator

_LOCATION = r"source_location\b|__builtin_(?:LINE|FILE)"
_NAMED_LOCATION = (
    r"source_location(?:\s+const\b)?[\s&]*(\w+)"
    r"|\b(\w+)\s*[={(]\s*[\w:]*source_location\s*::\s*current\b"
)
# As a default argument, the name of the function is only passed on.
_INEXACT_BUILTIN = r"\b__builtin_COLUMN\b|\b__builtin_FUNCTION\b(?!\s*\(\s*\)\s*[,)])"


def asks_for_location(text: str) -> bool:
    return re.search(_LOCATION, text) is not None


def columns_and_function_names(text: str) -> Iterator[int]:
    """Where the code reads the parts of a location that no `#line` directive sets."""
    if "__builtin_" in text:
        yield from (match.start() for match in re.finditer(_INEXACT_BUILTIN, text))
    if "source_location" in text:
        names = {first or second for first, second in re.findall(_NAMED_LOCATION, text)}
        objects = "|".join([r"current\s*\(\s*\)", *sorted(names)])
        reads = re.finditer(rf"\b(?:{objects})\s*\.\s*(column|function_name)\b", text)
        yield from (match.start(1) for match in reads)
