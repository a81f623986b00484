"""Pragmas that change all the declarations after them, and how to suspend each for a while.

A generated declaration means the same wherever it stands, and the linker keeps any one copy of it.
"""

from __future__ import annotations

import re
import zlib
from bisect import bisect_left
from typing import NamedTuple

from .lexer import LITERAL

_PRAGMA = re.compile(rf"(?m:^\#pragma[ \t]+(?P<body>.*))|(?m:^\#.*)|{LITERAL}")
_STATE = re.compile(
    r"pack\b|GCC\s+(?:visibility|target|optimize)\b|clang\s+attribute\b"
    r"|omp\s+(?:begin|end)\s+declare\s+variant\b"
)
_ATTRIBUTE = re.compile(r"clang\s+attribute\s*(?P<name>\w+\s*\.\s*)?(?P<verb>push|pop)?")
# How a wrapper passes one of these on depends on its target, which must then be the function's.
_WIDE_VECTOR = re.compile(r"\b(?:__m(?:256|512)|(?:__)?vector_size|ext_vector_type)")
_TARGET = re.compile(r"\b(?:__)?target(?:__)?\b")
_OTHER_TARGET = re.compile(
    r'target(?:__|_clones(?:__)?)?\s*\(?\s*"[^)\n]*?(?:arch=|cpu=|no-|\+no|general-regs-only)'
)
# Clang warns if a region ends before its attribute has applied to anything.
_SUBJECTS = (
    "namespace declcall_subjects_{:08x} {{ void function(int); extern int variable; "
    "struct record; enum class enumeration; using alias = int; }}"
)


def has_other_target(text: str) -> bool:
    """Whether a pragma or an attribute gives a function a target that need not extend the unit's.

    A function that is `always_inline` for the unit's target cannot be called from there.
    """
    return _OTHER_TARGET.search(text) is not None


def may_pack_a_header(text: str) -> bool:
    """Whether `#pragma pack` may be in force at any `#include`."""
    depth, is_set = 0, False
    for match in re.finditer(r"(?m)^#(?:include\b|pragma\s+pack\b(?P<arguments>.*))", text):
        if match["arguments"] is None:
            if depth or is_set:
                return True
        elif (words := re.findall(r"\w+", match["arguments"]))[:1] == ["push"]:
            depth += 1
        elif words == ["pop"]:
            depth = max(depth - 1, 0)
        elif "pop" in words:  # It may end several regions, and start another.
            return True
        elif not depth:
            is_set = bool(words)
    return False


class Region(NamedTuple):
    """`end` are the lines that suspend the effect of a pragma, and `start` those that resume it."""

    start: str
    end: str


_PACKING = Region("#pragma pack(pop)", "#pragma pack(push)\n#pragma pack()")
_OPTIONS = Region("#pragma GCC pop_options", "#pragma GCC push_options\n#pragma GCC reset_options")


class _Open(NamedTuple):
    """`kind` tells which directive ends it."""

    offset: int
    kind: str
    region: Region


class Pragmas:
    def __init__(self, text: str) -> None:
        self._offsets: list[int] = []
        self._states: list[list[_Open]] = [[]]
        self._keeps_targets = False
        if not any(_STATE.match(each) for each in re.findall(r"#pragma[ \t]+(.*)", text)):
            return
        self._keeps_targets = _WIDE_VECTOR.search(text) is not None
        for match in _PRAGMA.finditer(text):
            if (body := match["body"]) and _STATE.match(body):
                self._offsets.append(match.start())
                self._states.append(self._after(self._states[-1], match.start(), body.rstrip()))

    def regions_at(self, offset: int) -> list[tuple[int, Region]]:
        """Those that are open there, in order, each with the offset at which it starts."""
        state = self._states[bisect_left(self._offsets, offset)]
        return [(at, _with_subjects(region)) for at, _, region in state if not self._stays(region)]

    def _stays(self, region: Region) -> bool:
        is_target = region is _OPTIONS or (_is_attribute(region) and _TARGET.search(region.start))
        return self._keeps_targets and bool(is_target)

    @staticmethod
    def _after(state: list[_Open], offset: int, body: str) -> list[_Open]:
        words, line = re.findall(r"\w+", body), f"#pragma {body}"
        if attribute := _ATTRIBUTE.match(body):
            name = "".join((attribute["name"] or "").split())
            kind, end = f"attribute {name}", f"#pragma clang attribute {name}pop"
            if attribute["verb"] is None:  # It adds to the innermost region.
                return _extended(state, line)
            is_start = attribute["verb"] == "push"
        elif words[0] == "omp":
            kind, end, is_start = "variant", "#pragma omp end declare variant", words[1] == "begin"
        elif words[:2] == ["GCC", "visibility"]:
            kind, end, is_start = "visibility", "#pragma GCC visibility pop", "push" in words
        else:  # The compiler itself can save these, so their state need not be known.
            region = _PACKING if words[0] == "pack" else _OPTIONS
            is_known = any(each.region is region for each in state)
            return state if is_known else [*state, _Open(offset, "", region)]
        if is_start:
            return [*state, _Open(offset, kind, Region(line, end))]
        ended = next((each for each in reversed(state) if each.kind == kind), None)
        return [each for each in state if each is not ended]


def _is_attribute(region: Region) -> bool:
    return region.end.startswith("#pragma clang attribute")


def _extended(state: list[_Open], line: str) -> list[_Open]:
    last = next((each for each in reversed(state) if _is_attribute(each.region)), None)
    return [
        each._replace(region=each.region._replace(start=f"{each.region.start}\n{line}"))
        if each is last
        else each
        for each in state
    ]


def _with_subjects(region: Region) -> Region:
    if not _is_attribute(region):
        return region
    subjects = _SUBJECTS.format(zlib.crc32(region.start.encode("latin-1")))
    return region._replace(end=f"{subjects}\n{region.end}")
