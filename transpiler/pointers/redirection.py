"""Names the pointer that a redirected function stands for, through its holder function."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from ..clang.model import Function, Named, Pointer, Qualified, Signature, Type, plain
from ..engine.goals import Expression, Strategy
from ..engine.spelling import Speller, Unspellable
from ..rewrite.plan import RUNTIME


def strategies(function: Function) -> Iterator[Strategy]:
    yield partial(_value, function, False)
    if function.printed_arguments:
        yield partial(_value, function, True)


def _value(function: Function, as_printed: bool, speller: Speller) -> Expression:
    return Expression(f"{RUNTIME}result({holder(function, speller, as_printed)}::value)", "target")


def inherited_defaults(function: Function) -> int:
    """How many default arguments came with the target, for parameters that are not declared."""
    result = function.redirection.holder_function.type.result if function.redirection else None
    arguments = result.arguments or () if isinstance(result, Named) else ()
    return sum(isinstance(of, Named) and of.name == "inherited_default" for of in arguments)


def base_for(function: Function, operand: Type | None) -> Type | None:
    """The reference to cast an object of a derived class to, for a target that takes the base.

    A using-declaration may have brought the member from a base that is not accessible.
    """
    pointer, scope = function.pointer_type, function.scope
    if function.kind != "member" or operand is None or plain(operand) == scope:
        return None
    if not (isinstance(scope, Named) and isinstance(pointer, Pointer)):
        return None
    assert isinstance(pointer.inner, Signature)
    taken = pointer.owner or next(map(plain, pointer.inner.parameters), None)
    of = operand.inner if isinstance(operand, Pointer) else operand
    base = Qualified(scope, of.qualifiers) if isinstance(of, Qualified) else scope
    is_lvalue = isinstance(operand, Pointer) and operand.sigil == "&"
    return Pointer(base, "&" if is_lvalue else "&&") if taken == scope else None


def holder(function: Function, speller: Speller, as_printed: bool = False) -> str:
    assert function.redirection
    holder_function = function.redirection.holder_function
    speller.mention(function.declared_at)
    name = holder_function.name
    if holder_function.arguments is not None:
        printed = ", ".join(holder_function.explicit_arguments)
        if as_printed and "(lambda)" in printed:
            raise Unspellable
        name += f"<{printed if as_printed else speller.types(holder_function.arguments)}>"
    arguments = [f"{RUNTIME}as<{speller.type(of)}>()" for of in holder_function.type.parameters]
    scope = speller.qualifier(holder_function.scope)
    if holder_function.arguments is not None and speller.is_dependent(holder_function.scope):
        name = f"template {name}"
    if holder_function.kind == "member" and isinstance(holder_function.scope, Named):
        scope = f"{RUNTIME}as<{speller.type(holder_function.scope)}&>()."
    return f"decltype({scope}{name}({', '.join(arguments)}))"
