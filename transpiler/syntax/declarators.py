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
# In a head, `@` stands for a list of template arguments, and `#` for square brackets.
_DECLARATOR = (
    rf'(?P<type>[\w\s\\:*&"+@]*?[\s*&])??{_ID}\s*'
    r"(?P<rest>[#\s]*(?:\{\})?|\(\).*)"
)
_ELABORATED = rf"\b(?:struct|class|union|enum)\s+({WORD}+)(?!\s*(?:\{{|:[^:]|final\b))"
_SPECIFIERS = {
    *("const", "volatile", "static", "extern", "inline", "constexpr", "consteval", "constinit"),
    *("thread_local", "typedef", "typename", "C"),
}
# It has only names and the punctuation of types. The first parameter starts with a plain name.
_SIGNATURE = (
    r'[\w\s\\:*&"+]*+\(\s*+(?:(?P<first>[\w\\]++)(?!\s*::)[\w\s\\:*&,.]*+)?\)\s*(?:noexcept\s*)?;'
)


class Declarator(NamedTuple):
    """`names` are those of its declarator-id, with the qualifiers."""

    kind: Literal["class", "alias", "function or variable"]
    names: frozenset[str]
    is_template: bool = False
    # What it may declare in passing: friends, and classes in elaborated type specifiers.
    further_names: frozenset[str] = frozenset()


def sole_declarator(text: str, extent: Extent) -> Declarator | None:
    """None if it may declare more, or something that code can use without spelling its name.

    A specialization is such a thing: its template may be one that only the library names.
    """
    is_template = bool(re.match(r"\s*template\s*<", extent.head))
    head, equals, initializer = _after_template_heads(extent.head.strip()).partition("=")
    head = _reduced(r"\[[^\[\]]*\]", "#", head.replace("->", "-"))
    head = _reduced(r"<[^<>]*>", " @ ", head)
    found = None if "," in initializer else _declarator(head.strip(), equals + initializer, extent)
    if found is None or re.match(r"\s*template\s*<\s*>", extent.head):
        return None
    interface = re.sub(r"template\s*<[^<>]*>", "", text[extent.start : extent.body or extent.end])
    further = set(re.findall(_ELABORATED, interface)) - KEYWORDS - found.names
    if found.kind == "class":
        further |= unrelated_friends(interface, set(found.names)) - KEYWORDS
    names = found.names | further
    homes = {word for block in extent.blocks for word in re.findall(WORD, block)}
    if any(name == "std" or name.startswith("_") for name in names | homes):
        return None
    is_named = names.isdisjoint(FOUND_UNSEEN) and names.isdisjoint(KEYWORDS)
    return Declarator(*found[:2], is_template, frozenset(further)) if is_named else None


def only_declares_function(
    text: str, extent: Extent, declarator: Declarator, is_class: Callable[[str], bool]
) -> bool:
    """Whether it declares a function with no expression in its signature, and defines none.

    `is_class` tells the name of a class that is no template. Then `X f(Y);` can be told from the
    definition of a variable.
    """
    signature = re.compile(_SIGNATURE).fullmatch(text, extent.start, extent.end)
    if declarator.is_template or not signature:
        return False
    first = signature["first"]
    return first is None or first in TYPE_KEYWORDS or is_class(first)


def _reduced(brackets: str, mark: str, text: str) -> str:
    """With a mark for each outermost pair."""
    while (shorter := re.sub(brackets, mark, text)) != text:
        text = shorter
    return text


def _after_template_heads(head: str) -> str:
    """Nothing, if one has no end."""
    while re.match(r"template\s*<", head):
        angles = list(re.finditer("[<>]", head))
        depths = accumulate(1 if angle[0] == "<" else -1 for angle in angles)
        ends = (angle.end() for angle, depth in zip(angles, depths, strict=True) if not depth)
        head = head[next(ends, len(head)) :].lstrip()
    return head


def _declarator(head: str, initializer: str, extent: Extent) -> Declarator | None:
    def names(text: str | None) -> list[str]:
        return re.findall(WORD, text or "")

    if found := re.fullmatch(_CLASS, head):
        return Declarator("class", frozenset(names(found["id"])))
    if initializer and (found := re.fullmatch(_ALIAS, head)):
        may_define_type = "{}" in initializer and "enum" in names(initializer)
        return None if may_define_type else Declarator("alias", frozenset(names(found["id"])))
    found = re.fullmatch(_DECLARATOR, head, re.DOTALL)
    if found is None or ("," in found["rest"] and extent.body is None):
        return None
    if (found["type"] or "").rstrip().endswith("::"):
        return None
    own, of = names(found["id"]), frozenset(names(found["type"])) - _SPECIFIERS
    # With no type ahead of it, the name is itself the type, and parentheses hold the declarator.
    is_constructor = len(own) > 1 and own[-1] == own[-2] and extent.body is not None
    if not (of or is_constructor) or of & (KEYWORDS | {"operator", "asm"}) - TYPE_KEYWORDS:
        return None
    return Declarator("function or variable", frozenset(own))
