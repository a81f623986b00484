"""Decides whether the standard library's module shows a unit what the headers' text would."""

from __future__ import annotations

import os
import re

from ..base import timings
from ..cache.store import Store
from ..clang.probe import ARGUMENTS
from ..clang.standard_library import HEADERS, Asker, StandardLibrary, standard_library
from ..source.expanded import Expanded
from ..source.trace import Inclusion
from ..syntax.pragmas import may_pack_a_header
from ..syntax.reach import FOUND_UNSEEN
from ..toolchain.library_arguments import library_arguments

# Headers that come to less text than this are parsed about as fast as they are imported.
_LEAST_BYTES = 150_000
_DECLARED_NAME = r"(?:(?<=[\w*&>)\]}]\s)|(?<=[*&>]))\w+(?=\s*(?:[({;=\[,)]|:(?!:)|final\b))"


def shared_library(
    store: Store, expanded: Expanded, arguments: list[str], bodies: bool, is_in_build: bool
) -> StandardLibrary | None:
    given = library_arguments(arguments)
    headers = expanded.system_headers()
    if given.root is None or sum(imported_bytes(h, given.root) for h in headers) < _LEAST_BYTES:
        timings.note("standard library: read as text, since the unit includes little of it")
        return None
    asker = Asker(expanded.trace.main.source.path, is_in_build)
    found = standard_library(store, given, ARGUMENTS, bodies, asker)
    if found is None:
        return None
    if macros := found.mentioned(given.macros | expanded.macros_for_headers):
        obstacle = f"the macro {min(macros)} may configure it"
    elif folder := next(filter(found.is_hidden_by, given.folders), None):
        obstacle = f"{folder} hides one of its headers"
    elif may_pack_a_header(expanded.text[: expanded.end_of_headers]):
        obstacle = "#pragma pack may be in force for it"
    elif name := _global_name(expanded, found):
        obstacle = f"the C library declares {name} too"
    elif (offset := _seen_by_library(expanded, given.root)) is not None:
        obstacle = f"its templates may find the declaration at {expanded.file_and_line(offset)}"
    else:
        timings.note("standard library: served")
        return found
    timings.note(f"standard library: read as text, since {obstacle}")
    return None


def imported_bytes(header: Inclusion, root: str) -> int:
    """How much of the compiler's text for a header the module would hold."""
    folder, name = os.path.split(header.source.path)
    if name in HEADERS and os.path.normpath(folder) == root:
        return header.end - header.start
    return sum(imported_bytes(child, root) for child in header.children)


def _seen_by_library(expanded: Expanded, root: str) -> int | None:
    """The offset of a declaration that the text of a header would find, and the module not.

    That is one in `std`, or one at global scope ahead of the header, under a name that the library
    uses without qualification.
    """
    imported = [each for each in expanded.system_headers() if imported_bytes(each, root)]
    for each in expanded.outline.declarations:
        names = [re.findall(r"\w+", block) for block in each.blocks]
        if any("std" in words for words in names):
            # A specialization is looked for when a template is instantiated, and is found alike.
            if not re.search(r"\b(?:struct|class|bool)\s+\w+\s*<", each.head):
                return each.start
        elif all(words == ["namespace"] or words[0] in ("extern", "inline") for words in names):
            head = re.sub(r"\w+\s*(?:<[^<>]*>\s*)?::\s*\w+(?=[^;]*\(\))|=[^,]*", " ", each.head)
            is_directive = re.match(r"\s*using\s+namespace\s+(?!std\b)", each.head)
            is_found = is_directive or not FOUND_UNSEEN.isdisjoint(re.findall(r"\w+", head))
            if is_found and imported[-1] not in expanded.system_headers(each.start):
                return each.start
    return None


def _global_name(expanded: Expanded, library: StandardLibrary) -> str | None:
    """A name that the unit may declare in the global namespace, and the module too.

    Clang would merge the two, also where the unit includes no header that declares it.
    """
    names = library.global_names
    for each in expanded.outline.declarations:
        if all(block.startswith("extern") for block in each.blocks):
            head = re.sub(r"=[^,]*|\w+\s*::\s*~?\w+", ";", each.head) + ";"
            if found := names.intersection(re.findall(_DECLARED_NAME, re.sub(r"\s+", " ", head))):
                return min(found)
    return None
