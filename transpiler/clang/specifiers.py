"""The facts about a function that decide how a pointer to it can be written."""

from __future__ import annotations

import re

from clang.cindex import (
    AccessSpecifier,
    AvailabilityKind,
    Cursor,
    CursorKind,
    LinkageKind,
    TypeKind,
)

from .library import declaration_text, template_parameters

_NON_DEDUCED = re.compile(r"[>\d]::|\bdecltype\b")
_CHECKED = re.compile(
    r"(?:__attribute__\(\(|gnu::)(?:nonnull|format|alloc_size|alloc_align|diagnose_if)\b"
    r"|\b(?:(?:__)?restrict|_Nonnull)\b"
)


def specifiers_of(function: Cursor, in_full: bool) -> frozenset[str]:
    """They are read `in_full` only where a thunk or a shim may be needed."""
    own = _specifiers(function) if in_full else _constraints(function)
    return own | _linkage(function) | _deduction(function) | _warnings(function)


def _warnings(function: Cursor) -> frozenset[str]:
    """Whether it is deprecated, and whether compilers check the values of its arguments."""
    pattern = function.specialized_template or function
    facts = {
        "deprecated": AvailabilityKind.DEPRECATED in (function.availability, pattern.availability),
        "checked": _CHECKED.search(declaration_text(function.canonical) + function.type.spelling),
    }
    return frozenset(word for word, applies in facts.items() if applies)


def _deduction(function: Cursor) -> frozenset[str]:
    """Whether its template has a parameter that no function parameter may deduce.

    It "needs argument" if that is a type parameter that is no pack and has no default.
    """
    template = function.specialized_template
    if template is None or template.kind != CursorKind.FUNCTION_TEMPLATE:
        return frozenset()
    types = template.type.argument_types()
    deducing = (of for of in types if not _NON_DEDUCED.search(of.get_canonical().spelling))
    words = set(re.findall(r"\w+", " ".join(of.spelling for of in deducing)))
    undeduced = [each for each in template_parameters(template) if each.spelling not in words]
    if any(each.spelling and _is_required(each) for each in undeduced):
        return frozenset(["undeduced", "needs argument"])
    return frozenset(["undeduced"] if undeduced else ())


def _is_required(parameter: Cursor) -> bool:
    is_type = parameter.kind == CursorKind.TEMPLATE_TYPE_PARAMETER
    return is_type and not re.search(r"=|\.\.\.", declaration_text(parameter))


def _specifiers(cursor: Cursor) -> frozenset[str]:
    """Which of the words that bear on a thunk or a shim apply to the function."""
    words = set(re.findall(r"\b(?:constexpr|consteval|requires)\b", declaration_text(cursor)))
    pattern = cursor.specialized_template or cursor
    facts = {
        "auto": pattern.result_type.kind == TypeKind.AUTO
        or re.search(r"\bauto\b", pattern.result_type.spelling),
        "default": re.search(r"= default\b", declaration_text(cursor)),
        "private": cursor.access_specifier == AccessSpecifier.PRIVATE,
        "final class": cursor.is_virtual_method()
        and any(c.kind == CursorKind.CXX_FINAL_ATTR for c in _class_children(cursor)),
    }
    return frozenset(words.union(word for word, applies in facts.items() if applies))


def _linkage(cursor: Cursor) -> frozenset[str]:
    return frozenset(() if cursor.linkage == LinkageKind.EXTERNAL else ["internal"])


def _constraints(cursor: Cursor) -> frozenset[str]:
    """Whether a member is constrained, and whether it shares its name and type with another."""
    pattern = cursor.specialized_template
    if pattern is None or pattern.kind == CursorKind.FUNCTION_TEMPLATE:
        return frozenset()
    if " requires " not in declaration_text(cursor):
        return frozenset()
    named = (m for m in cursor.semantic_parent.type.get_methods() if m.spelling == cursor.spelling)
    count = sum(m.displayname == cursor.displayname for m in named)
    return frozenset(["requires", "constrained overload"] if count > 1 else ["requires"])


def _class_children(method: Cursor) -> list[Cursor]:
    owner = method.semantic_parent
    return [*owner.get_children(), *(owner.specialized_template or owner).get_children()]
