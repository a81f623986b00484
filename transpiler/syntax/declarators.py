"""The names that a declaration at namespace scope introduces, where its form makes that certain."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import accumulate
from typing import Literal, NamedTuple

from .outline import Extent
from .reach import FOUND_UNSEEN, KEYWORDS, WORD, unrelated_friends
from .tokens import TYPE_KEYWORDS

_ID = rf"(?P<id>(?:{WORD}\s*::\s*)*~?{WORD})"
_CLASS = (
    rf"(?:struct|class|union|enum\s+(?:class|struct))\s+{_ID}(?:\s+final)?\s*"
    r"(?::[^:{][^{]*)?(?:\{\})?"
)
_ALIAS = rf"(?:using|concept)\s+{_ID}"
_DECLARATOR = (
    rf'(?P<type>[\w\s\\:*&"+]*?[\s*&])??{_ID}\s*'
    r"(?P<rest>\{\}|\[[^,]*\](?:\s*\{\})?|\(\).*|)"
)
_SPECIFIERS = {
    *("const", "volatile", "static", "extern", "inline", "constexpr", "consteval", "constinit"),
    *("thread_local", "typedef", "typename", "C"),
}
# What a list of parameters may have, apart from names.
_PARAMETERS = r"\(\s*(?P<first>[\w\\]*)[\w\s\\:*&,.]*\)\s*(?:noexcept\s*)?;"


class Declarator(NamedTuple):
    """`names` are those of its declarator-id, with the qualifiers, and those of some friends."""

    kind: Literal["class", "alias", "function or variable"]
    names: frozenset[str]
    is_template: bool
    # The names ahead of the declarator-id.
    type: frozenset[str] = frozenset()


def sole_declarator(text: str, extent: Extent) -> Declarator | None:
    """None if it may declare more, or something that code can use without spelling its name."""
    is_template = bool(re.match(r"\s*template\s*<", extent.head))
    head, equals, initializer = _after_template_heads(extent.head.strip()).partition("=")
    while "<" in head and (shorter := re.sub(r"\s*<[^<>]*>", " ", head)) != head:
        head = shorter
    found = None if "," in initializer else _declarator(head.strip(), bool(equals), extent)
    if found is None:
        return None
    names = found.names
    if found.kind == "class":
        names |= unrelated_friends(text[extent.start : extent.end], set(names)) - KEYWORDS
    homes = {word for block in extent.blocks for word in re.findall(WORD, block)}
    if any(name == "std" or name.startswith("_") for name in names | homes):
        return None
    is_named = names.isdisjoint(FOUND_UNSEEN) and names.isdisjoint(KEYWORDS)
    return found._replace(names=names, is_template=is_template) if is_named else None


def only_declares_function(
    text: str, extent: Extent, declarator: Declarator, is_class: Callable[[str], bool]
) -> bool:
    """Whether it declares a function with no expression in its signature, and defines none.

    `is_class` tells the name of a class that is no template. Then `X f(Y);` can be told from the
    definition of a variable.
    """
    code = text[extent.start : extent.end]
    signature = re.fullmatch(rf'[\w\s\\:*&"+]*{_PARAMETERS}', code)
    if declarator.is_template or not signature:
        return False
    first = signature["first"]
    return not first or first in TYPE_KEYWORDS or is_class(first)


def _after_template_heads(head: str) -> str:
    """Nothing, if one has no end."""
    while re.match(r"template\s*<", head):
        angles = list(re.finditer("[<>]", head))
        depths = accumulate(1 if angle[0] == "<" else -1 for angle in angles)
        ends = (angle.end() for angle, depth in zip(angles, depths, strict=True) if not depth)
        head = head[next(ends, len(head)) :].lstrip()
    return head


def _declarator(head: str, has_initializer: bool, extent: Extent) -> Declarator | None:
    def names(text: str | None) -> list[str]:
        return re.findall(WORD, text or "")

    if found := re.fullmatch(_CLASS, head):
        return Declarator("class", frozenset(names(found["id"])), False)
    if has_initializer and (found := re.fullmatch(_ALIAS, head)):
        return Declarator("alias", frozenset(names(found["id"])), False)
    found = re.fullmatch(_DECLARATOR, head, re.DOTALL)
    if found is None or ("," in found["rest"] and extent.body is None):
        return None
    own, of = names(found["id"]), frozenset(names(found["type"])) - _SPECIFIERS
    # With no type ahead of it, the name is itself the type, and parentheses hold the declarator.
    is_constructor = len(own) > 1 and own[-1] == own[-2] and extent.body is not None
    if not (of or is_constructor) or of & (KEYWORDS | {"operator", "asm"}) - TYPE_KEYWORDS:
        return None
    return Declarator("function or variable", frozenset(own), False, of)
