"""Additions to the user's classes, for what cannot be reached from outside them."""

from __future__ import annotations

from typing import NamedTuple

from ..clang.model import Body, Named, Scope
from ..rewrite.plan import END_QUIET, QUIET, RUNTIME, Surround
from ..syntax.brackets import Group
from .generate import digest
from .spelling import Unspellable
from .unit import Unit


def is_local(scope: Scope) -> bool:
    return isinstance(scope, Body) or (isinstance(scope, Named) and is_local(scope.scope))


def body_of(unit: Unit, of: Named) -> Group:
    body = None if of.offset is None else unit.braces_after(of.offset)
    if body is None:
        raise Unspellable
    return body


def member_template(unit: Unit, of: Named, text: str) -> Surround:
    """Adds a declaration ahead of the class's own. A local class can hold no template."""
    if is_local(of) or not of.name:
        raise Unspellable
    body = body_of(unit, of)
    return Surround(body.start, body.inner_start, "", f" {text}")


def public_member_template(unit: Unit, of: Named, text: str) -> Surround:
    default = "private" if of.keyword == "class" else "public"
    return member_template(unit, of, f"public: {QUIET} {text} {END_QUIET} {default}:")


def last_member(unit: Unit, of: Named, lines: str) -> Surround:
    """Adds a public declaration where every type of the class has been declared."""
    body = body_of(unit, of)
    return Surround(body.inner_end, body.end, f"\npublic:\n{QUIET}\n{lines}\n{END_QUIET}\n", "")


def befriend_specialization(unit: Unit, of: Named, template: str, number: str) -> Surround:
    """Befriends the specialization for the class itself, which a local class may do too."""
    if not of.name:
        raise Unspellable
    body = body_of(unit, of)
    text = f" friend struct {RUNTIME}{template}<{number}, {of.name}>;"
    return Surround(body.start, body.inner_start, "", text)


def befriend(unit: Unit, of: Named, template: str) -> Surround:
    text = f"template <{RUNTIME}id, class...> friend struct {RUNTIME}{template};"
    return member_template(unit, of, text)


class Tag(NamedTuple):
    name: str
    change: Surround


def tag(unit: Unit, of: Named) -> Tag | None:
    """A tag that this type's definition alone sets, and the change that sets it."""
    if of.offset is None or not (of.name or of.is_closure):
        return None
    try:
        body = body_of(unit, of)
    except Unspellable:
        return None
    name = f"0x{digest(unit.outside.stable_position(of.offset))}"
    if of.is_closure:
        change = Surround(of.offset, body.end, f"(DECLCALL_TAG({name}) ", ")")
    else:
        assertion = f" static_assert({RUNTIME}tag<{name}, {of.name}>::is_set);"
        if of.keyword != "enum":
            change = Surround(body.start, body.inner_start, "", assertion)
        elif unit.expanded.text.startswith(";", body.end):
            change = Surround(body.end, body.end + 1, "", assertion)
        else:
            return None
    return Tag(name, change)
