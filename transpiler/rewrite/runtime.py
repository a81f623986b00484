"""Picks, from the files of `runtime_headers`, the parts that some generated text needs.

In a header, a line `//: NAME...` starts a part and lists the names that it declares. A part may use
those of its own header, and of the headers that this one includes.
"""

from __future__ import annotations

import functools
import os
import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import Literal

from ..base.macros import use_of
from ..base.resources import resource_dir
from ..syntax.lexer import COMMENT, IDENTIFIER, QUOTED
from .plan import END_QUIET, QUIET

# Only libclang reads the headers in this folder. They come first, to define their macros first.
_PROBE_FOLDER = "clang"
# A part elsewhere that mentions such a name is for the probe too.
_PROBE_PREFIX = "declcall_probe_"
_GUARD = re.compile(r"^#ifndef (\w+)\n#define \1\n((?s:.*))#endif\n\Z", re.MULTILINE)
_INCLUDE = re.compile(r'^#include "(.*)"\n', re.MULTILINE)
_DEFINED = re.compile(r"^#define (\w+)", re.MULTILINE)
_BOUNDARY = re.compile(
    r"^(?://: (?P<names>.*)|namespace (?P<opened>\w+) \{|\}  // namespace)\n", re.M
)
# A member, and a name in a namespace of the user's, are none of ours.
_NAME = re.compile(rf"(?:\.|\b(?!declcall_)\w+::)\w+|({IDENTIFIER})")
_NOT_CODE = re.compile(rf"{COMMENT}|{QUOTED}")
_SEPARATORS = str.maketrans(dict.fromkeys("<>(){}[],;*&", " "))
# A part with none of these may be declared again, and needs no guard.
_DEFINITION = re.compile(r"\{|\bconstexpr\b|\btemplate\b[^;]*=")


@dataclass(frozen=True, eq=False)
class _Part:
    header: str
    guard: str
    namespace: str | None
    names: tuple[str, ...]
    text: str


def whole_runtime(folders: Collection[str] | None) -> str:
    """All that any output may need."""
    parts = (part for part in _all_parts() if _PROBE_PREFIX not in part.text)
    return runtime_for((name for part in parts for name in part.names), "output", folders)


def runtime_for(
    texts: Iterable[str],
    purpose: Literal["probe", "output", "header"],
    folders: Collection[str] | None = None,
) -> str:
    """The declarations that `texts` need, from all of the runtime or only from `folders`.

    Other files that this tool has lowered may stand in the same unit. So each definition has a
    guard, and yields to the guard of its whole header. For the `purpose` of a header, which may
    come ahead of a file that has only such guards, whole headers are taken.
    """
    parts = _all_parts()
    if folders is not None:
        parts = [part for part in parts if os.path.dirname(part.header) in folders]
    if purpose != "probe":
        parts = [part for part in parts if not part.header.startswith(_PROBE_FOLDER)]
    names = _names_in(" ".join(set(texts)))
    needed = [part for part in parts if not names.isdisjoint(part.names)]
    for part in needed:
        siblings = (each for each in parts if purpose == "header" and each.header == part.header)
        needed += [each for each in (*siblings, *_dependencies(part)) if each not in needed]
    if purpose != "probe" and any(part.namespace for part in needed):
        needed += [part for part in parts if QUIET in part.names and part not in needed]
    ordered = [part for part in parts if part in needed]
    if purpose == "probe":
        return _spelled(ordered)
    spelled = _whole_headers if purpose == "header" else _spelled
    text = spelled([part for part in ordered if QUIET not in part.names])
    if any(part.namespace for part in ordered):
        text = f"{QUIET}\n{text}{END_QUIET}\n"
    text = spelled([part for part in ordered if QUIET in part.names]) + text
    return text + use_of([*dict.fromkeys(_DEFINED.findall(text))])


def _whole_headers(parts: Iterable[_Part]) -> str:
    headers = groupby(parts, lambda part: part.guard)
    return "".join(
        f"#ifndef {guard}\n{_spelled(of)}#define {guard}\n#endif\n" for guard, of in headers
    )


def _spelled(parts: Iterable[_Part]) -> str:
    pieces = []
    for namespace, of_namespace in groupby(parts, lambda part: part.namespace):
        text = "".join(map(_guarded, of_namespace))
        pieces.append(f"namespace {namespace} {{\n{text}}}\n" if namespace else text)
    return "".join(pieces)


def _guarded(part: _Part) -> str:
    if not _DEFINITION.search(re.sub(COMMENT, "", part.text)):
        return part.text
    if part.text.startswith(f"#define {part.names[0]}"):  # A macro is its own guard.
        return f"#ifndef {part.names[0]}\n{part.text}#endif\n"
    own = f"DECLCALL_HAS_{part.names[0].upper()}"
    return f"#if !defined {part.guard} && !defined {own}\n#define {own}\n{part.text}#endif\n"


def _names_in(text: str) -> set[str]:
    """Generated text repeats a few thousand words, so the pattern reads each of them once."""
    words = _NOT_CODE.sub(" ", text).replace("->", ".").translate(_SEPARATORS).split()
    return set(_NAME.findall(" ".join(set(words))))


@functools.cache
def _dependencies(part: _Part) -> list[_Part]:
    names = _names_in(part.text)
    return [each for each in _visible_from(part.header) if not names.isdisjoint(each.names)]


@functools.cache
def _all_parts() -> list[_Part]:
    """Each comes after those of the headers that its own includes."""
    root = resource_dir("runtime_headers")
    folders = sorted(os.listdir(root), key=lambda folder: (folder != _PROBE_FOLDER, folder))
    headers = (
        f"{folder}/{name}"
        for folder in folders
        if os.path.isdir(os.path.join(root, folder))
        for name in sorted(os.listdir(os.path.join(root, folder)))
        if name.endswith(".hpp")
    )
    return list(dict.fromkeys(part for header in headers for part in _visible_from(header)))


@functools.cache
def _visible_from(header: str) -> list[_Part]:
    with open(os.path.join(resource_dir("runtime_headers"), header), encoding="ascii") as file:
        guarded = _GUARD.search(file.read())
    assert guarded, header
    guard, body = guarded.groups()
    folder = os.path.dirname(header)
    included = (os.path.normpath(os.path.join(folder, name)) for name in _INCLUDE.findall(body))
    inherited = [part for each in included for part in _visible_from(each)]
    return [*inherited, *_parts_of(header, guard, body)]


def _parts_of(header: str, guard: str, body: str) -> Iterator[_Part]:
    boundaries, namespace = list(_BOUNDARY.finditer(body)), None
    for boundary, following in zip(boundaries, [*boundaries[1:], None], strict=True):
        if boundary["names"] is None:
            namespace = boundary["opened"]
        else:
            text = body[boundary.end() : following.start() if following else None].rstrip()
            yield _Part(header, guard, namespace, tuple(boundary["names"].split()), f"{text}\n")
