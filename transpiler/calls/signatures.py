"""Which calls stand in the signature of a template, and which function that signature declares."""

from __future__ import annotations

import re

from ..source.expanded import Expanded
from ..syntax import context
from ..syntax.influence import is_in_body

_OPERATOR = re.compile(r"\boperator\s*(?:\(\s*\)|[^\w\s(]+)")
_BRACKETS = re.compile(r"\([^()]*\)|\{[^{}]*\}")
_NO_NAME = re.compile(r"\b(?:decltype|requires|noexcept|explicit|alignas|__attribute__)\s*@|->")
_DECLARATOR = re.compile(r"(?:(?P<scope>\w+)\s*::\s*)?(?P<name>\w+)\s*@")
_CLASS = re.compile(r"\b(?:struct|class|union)\s+(?:\w+\s*::\s*)*(\w+)")
_WINDOW = 2000


def is_in_signature(expanded: Expanded, offset: int) -> bool:
    text, outline = expanded.text, expanded.outline
    if not context.may_be_in_signature(text, offset):
        return False
    if outline.is_in_template_head(offset):
        return True
    # That of a member, in its class.
    before, tokens = context.statement_before(text, offset), expanded.tokens
    return bool(
        re.search(r"\b(?:decltype|requires|noexcept)\b", before)
        and re.search(r"\btemplate\b", text[outline.before(offset).offset : offset])
        and not is_in_body(tokens, tokens.index_at(offset))
    )


def declared_function(expanded: Expanded, offset: int) -> tuple[str, str]:
    """The innermost scope and the name of the function, alike in each of its declarations."""
    text = expanded.text
    start = offset - len(context.statement_before(text, offset))
    if expanded.outline.is_in_template_head(offset):
        start = expanded.outline.before(offset).offset
    head = re.split("[;{]", _flattened(text[start : offset + _WINDOW]))[0]
    declarator = _DECLARATOR.search(head)
    if declarator and declarator["scope"]:
        return declarator["scope"], declarator["name"]
    name = declarator["name"] if declarator else ""
    blocks = expanded.outline.before(offset).blocks
    namespaces = [each for each in blocks if each.startswith("namespace ")]
    scope = re.findall(r"\w+", namespaces[-1])[-1] if namespaces else ""
    is_member = start > expanded.outline.before(offset).offset and "friend" not in head.split()
    return (_enclosing_class(expanded, offset) or scope) if is_member else scope, name


def _flattened(text: str) -> str:
    """With `@` for each pair of parentheses or braces, and without template arguments."""
    text = _OPERATOR.sub("operator", re.sub(r"(?m)^#.*", "", text))
    while (simpler := _BRACKETS.sub(lambda m: "@" if m[0][0] == "(" else "$", text)) != text:
        text = simpler
    text = _NO_NAME.sub(" ", text)
    while (simpler := re.sub(r"<[^<>;]*>", "", text)) != text:
        text = simpler
    return text


def _enclosing_class(expanded: Expanded, offset: int) -> str | None:
    tokens = expanded.tokens
    index = tokens.parent(tokens.index_at(offset))
    while index >= 0 and tokens.word(index) != "{":
        index = tokens.parent(index)
    head = context.statement_before(expanded.text, tokens[index].start) if index >= 0 else ""
    found = _CLASS.search(_flattened(head))
    return found[1] if found else None
