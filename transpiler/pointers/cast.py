"""Named functions: the address, cast to the exact pointer type."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from ..clang.findings import Direct
from ..clang.model import Function, Named, Scope
from ..engine.classes import befriend
from ..engine.generate import digest, render
from ..engine.goals import TYPE_ONLY, WRITTEN, Expression, Strategy
from ..engine.spelling import Speller, Unspellable
from ..engine.unit import Unit
from ..rewrite.plan import RUNTIME, Declaration

if TYPE_CHECKING:
    from .goal import PointerGoal

_STRATEGY = "cast"
_DEALLOCATION_FUNCTIONS = ("operator delete", "operator delete[]")


def type_only(goal: PointerGoal, speller: Speller) -> Expression:
    return Expression(f"{RUNTIME}type_only<{speller.type(goal.type)}>()", TYPE_ONLY, False)


def strategies(unit: Unit, goal: PointerGoal, target: Direct) -> Iterator[Strategy]:
    function = target.function
    # The more template arguments are spelled out, the less is left to deduction, where GCC may
    # differ. But each overload gets them, and the library's many are apt to fail hard on some.
    is_library = not isinstance(function.declared_at, int)
    writes_pack = len(goal.written or ()) > len(function.arguments or ())
    forms = ["written", "leading"] if is_library or writes_pack else ["leading", "written"]
    if goal.in_place and goal.written_count and not is_library:
        forms.insert(0, "written and leading")  # The compiler is to evaluate what the user wrote.
    if goal.string:  # The argument is the string literal itself: [lex.ext].
        forms.insert(0, "literal")
    elif function.name.startswith('operator""'):
        forms = ["printed", *forms]
    forms = forms[:1] if function.arguments is None else [*forms, "printed"]
    for scope in _naming_scopes(goal, target):
        address = partial(address_of, unit, goal, function, scope)
        if unit.is_gcc and function.name in _DEALLOCATION_FUNCTIONS and not is_library:
            yield partial(_deallocation, function, partial(address, forms[0]))
        for form in forms:
            # An editor would show the alias that the conversion has, as a variable's type.
            is_converted = function.arguments is None and not (goal.is_mangled or unit.is_for_view)
            if goal.in_place and is_converted:
                yield partial(_conversion, goal, function, partial(address, form))
            else:
                yield partial(_cast, goal, partial(address, form))
        yield partial(_uncast, partial(address, "leading"))
        if not goal.in_place:
            yield partial(_deduced, goal, partial(address, "written"))


def through_gates(goal: PointerGoal, function: Function) -> Iterator[Strategy]:
    """The pointer's type is spelled in full, or else only its parameters are."""
    for deduces in (False, True):
        yield from (partial(_through_gate, function, gate, deduces) for gate in goal.gates)


def _through_gate(function: Function, gate: str, deduces: bool, speller: Speller) -> Expression:
    name = f"{RUNTIME}gate<{gate}>"
    if deduces:
        pointer = f"{name}::pointer<{speller.types(function.type.parameters)}>"
    else:
        pointer = speller.type(function.pointer_type)
    return Expression(f"{name}::address<{pointer}>()", _STRATEGY)


def of_address(goal: PointerGoal, address: Strategy) -> Iterator[Strategy]:
    """The ways to give one name its type, for an answer."""
    yield from (partial(_cast, goal, address), partial(_uncast, address))
    yield partial(_deduced, goal, address)


def _naming_scopes(goal: PointerGoal, target: Direct) -> list[Scope | None]:
    """A protected or using-declared member is named through a derived class. None: unqualified."""
    home = target.function.scope
    if not isinstance(home, Named):
        return [home, None] if goal.in_place else [home]
    derived = [each for each in (target.object_class, *goal.classes) if each]
    is_foreign = not target.function.is_public and goal.in_place and home not in goal.classes
    return list(dict.fromkeys([*derived, home] if is_foreign else [home, *derived]))


def _cast(goal: PointerGoal, address: Strategy, speller: Speller) -> Expression:
    pointer, name = speller.type(goal.type), address(speller)
    return name._replace(text=f"static_cast<{pointer}>({name.text})")


def _conversion(
    goal: PointerGoal, function: Function, address: Strategy, speller: Speller
) -> Expression:
    """GCC calls a cast of `&name` useless unless the name is overloaded, and neither of these."""
    pointer, name = speller.type(goal.type), address(speller)
    if function.kind in ("free", "static"):
        return name._replace(text=f"static_cast<{pointer}>({name.text.removeprefix('&')})")
    return name._replace(text=f"{RUNTIME}identity<{pointer}>{{{name.text}}}")


def _deallocation(function: Function, address: Strategy, speller: Speller) -> Expression:
    """GCC leaves the implicit `noexcept` out of the type, so the compiler is to deduce it."""
    parameters = speller.types(function.type.parameters)
    return Expression(f"{RUNTIME}deallocator<{parameters}>::of({address(speller).text})", _STRATEGY)


def _uncast(address: Strategy, speller: Speller) -> Expression:
    """Serves where the type has no name and the function no rival."""
    name = address(speller)
    return name._replace(text=f"{RUNTIME}result({name.text})")


def _deduced(goal: PointerGoal, address: Strategy, speller: Speller) -> Expression:
    """Picks among overloads by the parts of the type that have a name, and deduces the rest."""
    argument = address(speller).text
    known = dict(speller.wildcards)
    pattern = speller.pattern(goal.type)
    added = [name for of, name in speller.wildcards.items() if of not in known]
    speller.wildcards = known
    if not added:
        raise Unspellable
    shape = {"known": [*known.values()], "added": added, "pattern": pattern}
    picker = f"picker_{digest(shape)}"
    speller.need(Declaration(render("pointers/picker", picker=picker, **shape)))
    given = ", ".join(known.values())
    return Expression(f"{RUNTIME}{picker}<{given}>({argument})", _STRATEGY)


def address_of(
    unit: Unit,
    goal: PointerGoal,
    function: Function,
    scope: Scope | None,
    form: str,
    speller: Speller,
) -> Expression:
    qualifier = "" if scope is None else speller.qualifier(scope)
    if not isinstance(scope, Named):
        speller.mention(function.declared_at)
    elif not goal.in_place and (not function.is_public or scope in goal.classes):
        speller.need(befriend(unit, scope, "answer"))
    name = speller.function_name(function)
    if function.arguments is not None and not function.is_conversion:
        keyword = "template " if scope is not None and speller.is_dependent(scope) else ""
        gap = " " if name.endswith("<") else ""
        name = f"{keyword}{name}{gap}<{template_arguments(goal, function, form, speller)}>"
    gives_deduced = "leading" in form and len(function.arguments or ()) > goal.written_count
    is_plain = goal.in_place and function.arguments is None
    named_in = scope if is_plain and isinstance(scope, Named) else None
    return Expression(f"&{qualifier}{name}", _STRATEGY, True, gives_deduced, named_in)


def argument_names(function: Function) -> list[str]:
    """Template parameters that stand for the function's leading template arguments."""
    return [f"DeclcallArgument{index}" for index in range(len(function.arguments or ()))]


def template_arguments(goal: PointerGoal, function: Function, form: str, speller: Speller) -> str:
    if form == "parameters":
        return ", ".join(argument_names(function))
    if form == "written":
        return WRITTEN if goal.in_place else speller.types(goal.written or ())
    if form == "written and leading":
        deduced = (function.arguments or ())[goal.written_count :]
        return ", ".join([WRITTEN, *map(speller.argument, deduced)])
    if form == "leading":
        return speller.types(function.arguments or ())
    if form == "literal":
        return goal.string
    printed = ", ".join(function.explicit_arguments)
    if not printed or "(lambda)" in printed:
        raise Unspellable
    return printed
