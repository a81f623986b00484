"""Declares a deleted function that ranks as the chosen one does, for any arguments."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from ....clang.facts import Pattern
from ....clang.model import Function, Named, Pointer, Qualified, Type, Value
from ....engine.spelling import Speller, Unspellable
from ....rewrite.plan import RUNTIME

# Constraints order two templates only if their heads are equivalent, which this one prevents.
_UNLIKE_ANY_HEAD = "decltype(nullptr) = nullptr"
# Clang prints a canonical type without the `typename` of its dependent names.
_UNNAMEABLE = r"\b(?:typename|decltype)\b|\(\w+ at |(?:>|\bT\d+)::|\[[^\W\d]"


class Parameters(NamedTuple):
    """`head` is None unless the rival is a template."""

    head: Sequence[str] | None
    types: Sequence[str]


def instantiated(
    function: Function, written: Sequence[Type | Value], count: int, speller: Speller
) -> Parameters:
    """The first `count` parameters of the function itself. A type with no name is a wildcard.

    The rival of a specialization is a template too, so that a plain function beats it on a tie.
    """
    types = [speller.pattern(each) for each in function.type.parameters[:count]]
    if count > len(types):
        types.append("...")
    if function.arguments is None:
        return Parameters(None, types)
    kinds = ["auto" if isinstance(argument, Value) else "class" for argument in written]
    return Parameters([*kinds, _UNLIKE_ANY_HEAD], types)


def declared(pattern: Pattern, written: Sequence[Type | Value], count: int) -> Parameters:
    """The parameters of the function's template, which a more specialized template beats."""
    has_pack = any(each.endswith("...") for each in pattern.parameters)
    types = [each.replace("(anonymous namespace)::", "") for each in pattern.parameters]
    is_unnameable = any(re.search(_UNNAMEABLE, each) for each in types)
    # The pattern does not tell the type of a value parameter, and compilers order `auto` apart.
    has_only_types = all(each.startswith("class") for each in pattern.head.split(", "))
    if is_unnameable or not has_only_types or any(isinstance(each, Value) for each in written):
        raise Unspellable
    if not has_pack:  # Constraints order two templates only if all their parameters are alike.
        defaulted = [f"{each} = {RUNTIME}operand<{each}>()" for each in types[count:]]
        types = [*types[:count], *defaulted, *(["..."] if count > len(types) else [])]
    own = (pattern.constrained_head or pattern.head).split(", ")
    by_name = {each.rpartition(" ")[2]: each for each in own}
    given = [by_name.pop(f"T{index}", f"class T{index}") for index in range(len(written))]
    head = [*given, *by_name.values()]
    lacks_constraints = pattern.constraint and pattern.constrained_head is None
    return Parameters([*head, _UNLIKE_ANY_HEAD] if lacks_constraints else head, types)


def deducing(parameters: Parameters, wildcards: Sequence[str]) -> Parameters:
    """At namespace scope, only deduction can give the rival a type that has no name."""
    if not wildcards:
        return parameters
    if parameters.head is None:
        raise Unspellable  # The chosen function is no template, and would win the tie.
    *given, last = parameters.head
    return parameters._replace(head=[*given, *(f"class {name}" for name in wildcards), last])


def free_function(function: Function, parameters: Parameters) -> str:
    return _declaration(function, parameters)


def member_function(function: Function, parameters: Parameters) -> str:
    constraint = " requires true" if is_constrained_non_template(function) else ""
    if function.kind == "explicit object":
        first, *rest = parameters.types
        parameters = parameters._replace(types=[f"this {first}", *rest])
    specifier = "static " if function.kind == "static" else ""
    return _declaration(function, parameters, specifier, function.type.qualifiers + constraint)


def is_constrained_non_template(function: Function) -> bool:
    """GCC prefers such a function to a rival with no constraint, whatever their classes are."""
    return function.arguments is None and "requires" in function.specifiers


def object_parameters(function: Function, owner: Named) -> list[Type]:
    """The parameters that together rank as the implicit object parameter: [over.match.funcs]."""
    cv, _, _ = function.type.qualifiers.partition("&")
    sigil = function.type.qualifiers.removeprefix(cv)
    of = Qualified(owner, cv.strip()) if cv.strip() else owner
    sigils = [sigil] if sigil else ["&"] if cv.strip() == "const" else ["&", "&&"]
    return [Pointer(of, each) for each in sigils]


def _declaration(
    function: Function, parameters: Parameters, specifier: str = "", qualifiers: str = ""
) -> str:
    head = "" if parameters.head is None else f"template <{', '.join(parameters.head)}> "
    types = ", ".join(parameters.types)
    return f"{head}{specifier}void {function.name}({types}){qualifiers} = delete;"
