"""Reads what GCC and Clang print under `-v`."""

from __future__ import annotations

import re
from typing import Literal, NamedTuple

_SEARCH_LIST = re.compile(
    r'^#include "\.\.\." search starts here:\n(.*?)'
    r"(?:^#include <\.\.\.> search starts here:\n(.*?))?^End of search list\.",
    re.MULTILINE | re.DOTALL,
)
_FRAMEWORK = " (framework directory)"


class VerboseLog(NamedTuple):
    family: Literal["gcc", "clang"]
    target: str
    quote_dirs: tuple[str, ...]
    angle_dirs: tuple[str, ...]
    framework_dirs: tuple[str, ...]
    missing_dirs: tuple[str, ...]
    overruled_dirs: tuple[str, ...]
    """Those given with `-I` that stay system folders."""


def read_log(messages: str) -> VerboseLog | None:
    """The facts in `messages`, or None if neither GCC nor Clang wrote them."""
    family: Literal["gcc", "clang"]
    if re.search(r"^clang -cc1 version ", messages, re.MULTILINE):
        family = "clang"
    elif re.search(r"^gcc version ", messages, re.MULTILINE):
        family = "gcc"
    else:
        return None
    target = re.search(r"^Target: (\S+)", messages, re.MULTILINE)
    search_list = _SEARCH_LIST.search(messages)
    if target is None or search_list is None:
        return None
    quote, angle = (
        re.findall(r"^ (.*)", part or "", re.MULTILINE) for part in search_list.groups()
    )
    missing = re.findall(r'^ignoring nonexistent directory "(.*)"$', messages, re.MULTILINE)
    overruled = re.findall(r'duplicate directory "(.*)"\n +as it is a non-system', messages)
    return VerboseLog(
        family=family,
        target=target[1],
        quote_dirs=tuple(quote),
        angle_dirs=tuple(d for d in angle if not d.endswith(_FRAMEWORK)),
        framework_dirs=tuple(d.removesuffix(_FRAMEWORK) for d in angle if d.endswith(_FRAMEWORK)),
        missing_dirs=tuple(missing),
        overruled_dirs=tuple(overruled),
    )
