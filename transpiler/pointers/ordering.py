"""Overloaded templates that GCC orders in a call, and not when it takes their address.

For an address, it wants every template parameter deduced from the function type, though
[temp.deduct.partial] lets one that the type does not use go without a value. libclang takes the
cast, so the probe cannot tell. The user's compiler gets the cast, and a wrapper to fall back on.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import product
from typing import TYPE_CHECKING

from ..clang.model import Function, Named, Scope, Type, Value
from ..engine.classes import public_member_template
from ..engine.generate import digest, render
from ..engine.goals import Expression, Strategy
from ..engine.spelling import Speller, Style, describe
from ..engine.unit import Unit
from ..rewrite.plan import RUNTIME, Declaration
from ..syntax.lexer import one_line
from . import cast, member_templates, thunks

if TYPE_CHECKING:
    from .goal import PointerGoal

_DEFAULT = re.compile(r"(?<![=!<>])=(?!=)")


def strategies(unit: Unit, goal: PointerGoal, function: Function) -> Iterator[Strategy]:
    is_users = isinstance(function.declared_at, int)
    # Partial ordering goes by the function parameters.
    if not (unit.is_gcc and is_users and function.type.parameters) or function.arguments is None:
        return
    # Such a parameter is given by the caller, or has a default. It may be a rival's.
    heads = unit.outside.template_heads(function.name)
    is_given = bool(goal.written_count) and "undeduced" in function.specifiers
    if len(heads) < 2 or not (is_given or any(_DEFAULT.search(head) for head in heads)):
        return
    has_pack = max(goal.written_count, len(goal.written or ())) > len(function.arguments)
    forms = ["printed" if goal.in_place else "written"] if has_pack else ["parameters"]
    if not has_pack and any(isinstance(each, Value) for each in function.arguments):
        forms.append("written" if not goal.in_place else "leading")  # One may be a template.
    lists = thunks.argument_lists(function, goal.written)
    for form, arguments in product(forms, lists[-1:] if forms == ["printed"] else lists[:1]):
        for wrapper in (
            *(thunks.with_arguments(function, arguments) if function.is_public else ()),
            *member_templates.with_arguments(unit, function, arguments),
        ):
            yield partial(_cast_or, unit, goal, function, form, wrapper)
    # Where another overload fails hard on the deduced arguments, they are left to deduction.
    written = function.arguments[: goal.written_count]
    is_all = bool(written) and written == function.arguments  # That has been tried.
    if not (has_pack or is_all or (goal.in_place and written)) and function.is_public:
        for wrapper in thunks.with_arguments(function, written):
            apart = replace(goal, in_place=False, written=written)
            yield partial(_cast_or, unit, apart, function, "written", wrapper)


class _Parameterizer(Speller):
    """Spells each type as a template parameter, for text that stands apart from the site."""

    def __init__(self, style: Style) -> None:
        super().__init__(style)
        self.names: dict[Type, str] = {}

    def type(self, of: Type, declarator: str = "") -> str:
        assert not declarator
        return self.names.setdefault(of, f"DeclcallType{len(self.names)}")

    def qualifier(self, scope: Scope) -> str:
        return f"{self.type(scope)}::" if isinstance(scope, Named) else super().qualifier(scope)

    def is_dependent(self, scope: Scope) -> bool:
        return isinstance(scope, Named)


def _cast_or(
    unit: Unit,
    goal: PointerGoal,
    function: Function,
    form: str,
    wrapper: Strategy,
    speller: Speller,
) -> Expression:
    inner, scope = _Parameterizer(speller.style), function.scope
    address = cast.address_of(unit, goal, function, scope, form, inner).text
    body = {
        "cast": f"static_cast<{inner.type(goal.type)}>({address})",
        "wrapper": wrapper(inner).text,
    }
    speller.mention(inner.latest)
    parameters = [f"class {name}" for name in inner.names.values()]
    arguments = [f"{RUNTIME}cast_choice", *map(speller.type, inner.names)]
    if form == "parameters":  # The compiler is to evaluate what the user wrote.
        named = zip(function.arguments or (), cast.argument_names(function), strict=True)
        parameters += [f"{_kind(isinstance(each, Value))} {name}" for each, name in named]
        given = "written and leading" if goal.in_place and goal.written_count else "leading"
        arguments.append(cast.template_arguments(goal, function, given, speller))
    output, probe = (render("pointers/cast_choice", is_probe=each) for each in (False, True))
    speller.need(*inner.supports, Declaration(output, probe_text=probe))
    # The name of a function at namespace scope is bound where the thunk stands.
    number = digest(body, parameters, None if isinstance(scope, Named) else describe(function))
    names = [each.rpartition(" ")[2] for each in parameters]
    thunk = partial(
        render, "pointers/cast_or_wrapper", id=number, parameters=parameters, names=names, **body
    )
    if isinstance(scope, Named) and not function.is_public:
        speller.need(public_member_template(unit, scope, one_line(thunk(is_member=True))))
        home = speller.qualifier(scope) + ("template " if speller.is_dependent(scope) else "")
    else:
        speller.need(Declaration(thunk(is_member=False), thunks.blocks_for(function)))
        home = "::declcall_thunks::"
    text = f"{home}declcall_cast_{number}<{', '.join(filter(None, arguments))}>()"
    gives_deduced = form != "written" and len(function.arguments or ()) > goal.written_count
    return Expression(text, "cast or wrapper", gives_deduced=gives_deduced)


def _kind(is_value: bool) -> str:
    return "decltype(auto)" if is_value else "class"
