"""Named functions: the address, cast to the exact pointer type."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from ..clang.findings import Direct
from ..clang.model import Function, Named, Scope
from ..engine.classes import befriend
from ..engine.goals import TYPE_ONLY, WRITTEN, Expression, Question, Unit, Way
from ..engine.spelling import Speller, Unspellable
from ..rewrite.plan import RUNTIME, Header

_STRATEGY = "cast"


def type_only(question: Question, speller: Speller) -> Expression:
    speller.need(Header("core"))
    return Expression(f"{RUNTIME}type_only<{speller.type(question.type)}>()", TYPE_ONLY, False)


def ways(unit: Unit, question: Question, target: Direct) -> Iterator[Way]:
    function = target.function
    # The more template arguments are spelled out, the less is left to deduction, where GCC may
    # differ. But each overload gets them, and the library's many are apt to fail hard on some.
    is_library = not isinstance(function.declared_at, int)
    forms = ["written", "leading"] if is_library else ["leading", "written"]
    if question.in_place and question.written_count and not is_library:
        forms.insert(0, "written and leading")  # The compiler is to evaluate what the user wrote.
    forms = forms[:1] if function.arguments is None else [*forms, "printed"]
    for scope in _naming_scopes(question, target):
        address = partial(address_of, unit, question, function, scope)
        for form in forms:
            yield partial(_cast, question, partial(address, form))
        yield partial(_uncast, partial(address, "leading"))
        if not question.in_place:
            yield partial(_deduced, question, partial(address, "written"))


def _naming_scopes(question: Question, target: Direct) -> list[Scope | None]:
    """A protected or using-declared member is named through a derived class. None: unqualified."""
    home = target.function.scope
    if not isinstance(home, Named):
        return [home, None] if question.in_place else [home]
    derived = [each for each in (target.object_class, *question.classes) if each]
    is_foreign = (
        not target.function.is_public and question.in_place and home not in question.classes
    )
    return list(dict.fromkeys([*derived, home] if is_foreign else [home, *derived]))


def _cast(question: Question, address: Way, speller: Speller) -> Expression:
    text = f"static_cast<{speller.type(question.type)}>({address(speller).text})"
    return Expression(text, _STRATEGY)


def _uncast(address: Way, speller: Speller) -> Expression:
    """Serves where the type has no name and the function no rival."""
    speller.need(Header("core"))
    return Expression(f"{RUNTIME}result({address(speller).text})", _STRATEGY)


def _deduced(question: Question, address: Way, speller: Speller) -> Expression:
    """Picks among overloads by the parts of the type that have a name, and deduces the rest."""
    argument = address(speller).text
    known = dict(speller.wildcards)
    pattern = speller.pattern(question.type)
    added = [f"class {name}" for of, name in speller.wildcards.items() if of not in known]
    speller.wildcards = known
    if not added:
        raise Unspellable
    speller.need(Header("core"))
    picker = f"[]<{', '.join(added)}>({RUNTIME}identity<{pattern}> found) {{ return found; }}"
    return Expression(f"{picker}({argument})", _STRATEGY)


def address_of(
    unit: Unit,
    question: Question,
    function: Function,
    scope: Scope | None,
    form: str,
    speller: Speller,
) -> Expression:
    qualifier = "" if scope is None else speller.qualifier(scope)
    if not isinstance(scope, Named):
        speller.mention(function.declared_at)
    elif not question.in_place and (not function.is_public or scope in question.classes):
        speller.need(Header("core"), Header("lookup"), befriend(unit, scope, "answer"))
    name = speller.function_name(function)
    if function.arguments is not None and not function.is_conversion:
        keyword = "template " * (scope is not None and speller.is_dependent(scope))
        gap = " " * name.endswith("<")
        name = f"{keyword}{name}{gap}<{_arguments(question, function, form, speller)}>"
    return Expression(f"&{qualifier}{name}", _STRATEGY)


def _arguments(question: Question, function: Function, form: str, speller: Speller) -> str:
    if form == "written":
        return WRITTEN if question.in_place else speller.types(question.written or ())
    if form == "written and leading":
        deduced = (function.arguments or ())[question.written_count :]
        return ", ".join([WRITTEN, *map(speller.argument, deduced)])
    if form == "leading":
        return speller.types(function.arguments or ())
    printed = ", ".join(function.printed_arguments)
    if not printed or "(lambda)" in printed:
        raise Unspellable
    return printed
