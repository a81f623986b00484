"""The revision of C++ in which a unit is compiled."""

from __future__ import annotations

import sys

from .trace import Trace

CXX17 = 2017
CXX20 = 2020
# A draft has a value of `__cplusplus` above that of the revision before it.
_REVISIONS = ((199711, 1998), (201103, 2011), (201402, 2014), (201703, CXX17), (202002, CXX20))
_LATER = 2023


def standard_of(trace: Trace) -> int:
    """The year of the revision, or 2023 for any that is later."""
    macro = trace.macro_at("__cplusplus", sys.maxsize)
    digits = macro.text.strip().removesuffix("L") if macro else ""
    value = int(digits) if digits.isdecimal() else sys.maxsize
    return next((year for last, year in _REVISIONS if value <= last), _LATER)
