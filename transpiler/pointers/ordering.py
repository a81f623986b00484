"""Overloaded templates that GCC orders in a call, and not when it takes their address.

For an address, it wants every template parameter deduced from the function type, though
[temp.deduct.partial] lets one that the type does not use go without a value. libclang takes the
cast, so the probe cannot tell. The user's compiler gets the cast, and a wrapper to fall back on.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache, partial
from typing import TYPE_CHECKING

from ..clang.findings import Direct
from ..clang.model import Function, Scope, Value
from ..engine.generate import render
from ..engine.goals import Expression, Strategy
from ..engine.spelling import Speller
from ..engine.unit import Unit
from ..rewrite.plan import Declaration
from ..syntax.context import statement_before
from ..syntax.lexer import one_line
from . import cast, member_templates, thunks

if TYPE_CHECKING:
    from .goal import PointerGoal


def strategies(unit: Unit, goal: PointerGoal, target: Direct) -> Iterator[Strategy]:
    function = target.function
    is_users = isinstance(function.declared_at, int)
    # Only the caller can give such a parameter. A signature with a lambda cannot be redeclared.
    if not (unit.is_gcc and is_users and goal.written_count) or goal.is_in_signature:
        return
    if function.arguments is None or not _is_overloaded(unit.expanded.text, function.name):
        return
    has_pack = max(goal.written_count, len(goal.written or ())) > len(function.arguments)
    form = "parameters" if not has_pack else "printed" if goal.in_place else "written"
    scope = cast.naming_scopes(goal, target)[0]
    lists = thunks.argument_lists(function, goal.written)
    for arguments in lists[-1:] if form == "printed" else lists[:1]:
        for wrapper in (
            *thunks.with_arguments(function, arguments),
            *member_templates.with_arguments(unit, function, arguments),
        ):
            yield partial(_cast_or, unit, goal, function, scope, form, wrapper)


@lru_cache(maxsize=1024)
def _is_overloaded(text: str, name: str) -> bool:
    """Whether two declarations of templates may have the name. A false alarm costs only text."""
    spelled = re.escape(name).replace("operator", r"operator\s*")
    uses = (match.start() for match in re.finditer(rf"{spelled}\s*\(", text))
    heads = (at for at in uses if not re.match(r"[\w.]", text[at - 1]))
    templates = (at for at in heads if re.search(r"\btemplate\s*<", statement_before(text, at)))
    return next(templates, None) is not None and next(templates, None) is not None


def _cast_or(
    unit: Unit,
    goal: PointerGoal,
    function: Function,
    scope: Scope | None,
    form: str,
    wrapper: Strategy,
    speller: Speller,
) -> Expression:
    parameters, arguments = [], [speller.type(goal.type)]
    if form == "parameters":  # The compiler is to evaluate what the user wrote, which stands once.
        named = zip(function.arguments or (), cast.argument_names(function), strict=True)
        parameters = [f"{_kind(isinstance(each, Value))} {name}" for each, name in named]
        given = "written and leading" if goal.in_place else "leading"
        arguments.append(cast.template_arguments(goal, function, given, speller))
    text = render(
        "pointers/cast_or_wrapper",
        parameters=parameters,
        arguments=", ".join(arguments),
        address=cast.address_of(unit, goal, function, scope, form, speller).text,
        wrapper=wrapper(speller).text,
    )
    output, probe = (render("pointers/takes_wrapper", is_probe=each) for each in (False, True))
    speller.need(Declaration(output, probe_text=probe))
    return Expression(one_line(text), "cast or wrapper")


def _kind(is_value: bool) -> str:
    return "decltype(auto)" if is_value else "class"
