"""Functions that no qualified name reaches, hidden friends above all."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from ..clang.model import Function, Namespace, Pointer, Type, Value, namespaces
from ..engine.generate import digest, render
from ..engine.goals import Expression, Strategy
from ..engine.spelling import Speller, Unspellable, describe, namespace_blocks, suffix
from ..engine.unit import Unit
from ..rewrite.plan import RUNTIME, Declaration

PASSINGS = ("{}&&", "{}&", "const {}&", "const {}&&", "volatile {}&")


def for_hidden_friend(unit: Unit, function: Function) -> Iterator[Strategy]:
    # GCC cannot evaluate a call through the redeclaration.
    if unit.is_gcc and "constexpr" in function.specifiers:
        yield partial(_forwarding, function, False, PASSINGS[0], True)
    # In a constant, GCC takes the redeclaration of an internal function for another function.
    if unit.is_gcc and "internal" in function.specifiers:
        yield from forwarding(function)
    yield from redeclaring(unit, function)
    yield from forwarding(function)


def redeclaring(unit: Unit, function: Function) -> Iterator[Strategy]:
    """The real address, for a plain function: redeclaring a defaulted one leaves it undefined."""
    obstacles = {"requires", "auto", "default"} & function.specifiers
    if isinstance(function.scope, Namespace) and function.arguments is None and not obstacles:
        declared = next(iter(function.specifiers & {"constexpr", "consteval"}), "")
        for specifier in dict.fromkeys((declared, "constexpr")):
            yield partial(_redeclaring, unit, function, specifier)


def forwarding(function: Function) -> Iterator[Strategy]:
    if function.kind != "member" and not function.type.is_variadic:
        # Another overload may be as good for a moved argument, and not for a copied one.
        by_value = any(not _is_reference(each) for each in function.type.parameters)
        for passing in PASSINGS if by_value else PASSINGS[:1]:
            for is_explicit in (False, True) if function.arguments else (False,):
                yield partial(_forwarding, function, is_explicit, passing, False)


def naming(function: Function) -> Iterator[Strategy]:
    if isinstance(function.scope, Namespace) and any(
        not n.name for n in namespaces(function.scope)
    ):
        yield partial(_naming, function)


def _naming(function: Function, speller: Speller) -> Expression:
    """It names the overloads that are declared before it, so each function has its own."""
    name = function.name + (" <>" if function.arguments is not None else "")
    thunk = f"declcall_address_{digest(describe(function), namespace_blocks(function.scope))}"
    speller.mention(function.declared_at)
    speller.need(
        Declaration(
            render("pointers/naming_thunk", thunk=thunk, name=name),
            namespace_blocks(function.scope),
        )
    )
    pointer = speller.type(function.pointer_type)
    return Expression(f"{speller.qualifier(function.scope)}{thunk}<{pointer}>()", "cast")


def _is_reference(of: Type) -> bool:
    return isinstance(of, Pointer) and of.sigil != "*"


def _redeclaring(unit: Unit, function: Function, specifier: str, speller: Speller) -> Expression:
    signature = function.type
    shape = {
        "name": function.name,
        "specifier": f"{specifier} ".lstrip(),
        "arity": len(signature.parameters),
        "is_variadic": signature.is_variadic,
        "is_emitted": unit.is_gcc and specifier != "consteval",
        "suffix": suffix(signature),
    }
    path = list(namespaces(function.scope))
    thunk = f"declcall_address_{digest(shape, path)}"
    speller.need(
        Declaration(
            render("pointers/redeclaring_thunk", thunk=thunk, **shape),
            namespace_blocks(function.scope),
        )
    )
    types = speller.types((signature.result, *signature.parameters))
    # A namespace, a name and a type leave only one function that is not a template.
    text = f"{speller.qualifier(function.scope)}{thunk}<{types}>()"
    return Expression(text, "redeclaring thunk", is_traceable=False)


def _forwarding(
    function: Function, is_explicit: bool, passing: str, only_if_unseen: bool, speller: Speller
) -> Expression:
    """One thunk for each function, so that two sites compare equal."""
    signature = function.type
    extras: list[Type] = []

    def extra(argument: Type | Value) -> str:
        if isinstance(argument, Value):
            return speller.argument(argument)
        extras.append(argument)
        return f"X{len(extras) - 1}"

    name = speller.function_name(function, "Result")
    if is_explicit:
        name += f" <{', '.join(map(extra, function.arguments or ()))}>"
    keyword = "template " if is_explicit else ""
    arguments = [
        f"static_cast<{(PASSINGS[0] if _is_reference(of) else passing).format(f'P{i}')}>(p{i})"
        for i, of in enumerate(signature.parameters)
    ]
    shield = ""
    if function.kind == "explicit object":
        callee = f"{arguments[0]}.{keyword}{name}"
    elif isinstance(function.scope, Namespace):
        is_qualified = isinstance(function.declared_at, int) or function.is_hidden_friend
        callee = name if is_qualified else speller.qualifier(function.scope) + name
        shield = function.name if is_qualified and function.name.isidentifier() else ""
    elif function.kind == "static":
        callee = f"{extra(function.scope)}::{keyword}{name}"  # type: ignore[arg-type]
    else:
        raise Unspellable
    shape = {
        "callee": callee,
        "shield": shield,
        "arity": len(signature.parameters),
        "arguments": arguments[function.kind == "explicit object" :],
        "extras": len(extras),
        "suffix": suffix(signature),
    }
    thunk = f"forward_{digest(shape)}"
    text, checked = (
        render("pointers/forwarding_thunk", thunk=thunk, is_probe=p, **shape) for p in (False, True)
    )
    speller.need(Declaration(text, ("namespace declcall_thunks",), checked))
    result = (
        forwarded_result(function, speller) if only_if_unseen else speller.type(signature.result)
    )
    types = ", ".join([result, *map(speller.type, (*signature.parameters, *extras))])
    return Expression(f"{RUNTIME}result(&::declcall_thunks::{thunk}<{types}>)", "forwarding thunk")


def forwarded_result(function: Function, speller: Speller) -> str:
    """The result type, in a form that is ill-formed if forwarding would copy or move visibly."""
    types = speller.types((function.type.result, *function.type.parameters))
    return f"{RUNTIME}if_forwardable<{types}>"
