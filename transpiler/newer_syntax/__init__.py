"""C++26 that the user's compiler has and libclang lacks. Only the probe is changed for it.

Each construct has a rule, which `rules.py` lists. This file is loaded for every unit with a site.
"""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..engine.lowering import Lowering
    from ..engine.unit import Unit
    from ..source.expanded import Expanded

# What a rule's construct may look like, and the macro without which the compiler has none.
_SIGNS = {
    "reflection": (r"\^\^|\[:|meta\s*::", "__cpp_impl_reflection"),
    "annotations": (r"\[\s*\[\s*=", "__cpp_impl_reflection"),
    "consteval blocks": (r"consteval\s*\{", "__cpp_impl_reflection"),
    "expansion statements": (r"template\s+for\b", "__cplusplus"),
    "contracts": (r"contract_assert|p(?<!\wp)(?:re|ost)\s*[(\[]", "__cpp_contracts"),
}


def suspected(expanded: Expanded) -> list[str]:
    """The names of the constructs that the unit may use."""
    return [
        name
        for name, (sign, macro) in _SIGNS.items()
        if expanded.trace.macro_at(macro, sys.maxsize) and re.search(sign, expanded.text)
    ]


def hide(
    names: list[str],
    expanded: Expanded,
    keywords: Sequence[str],
    has_extensions: bool,
    is_open: bool,
) -> Callable[[Unit], Lowering] | None:
    """Masks the text for libclang, and gives what starts the rest. None if there is no need.

    `names` are those that are `suspected`. A unit `is_open` if its templates may instantiate
    the sites of other units.
    """
    if not names:
        return None
    from .rules import apply

    return apply(names, expanded, keywords, has_extensions, is_open)
