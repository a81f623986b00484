"""Functions that no qualified name reaches, hidden friends above all."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from ..edits.plan import RUNTIME, Declaration, Header
from ..semantics.model import Function, Namespace, Type, Value, namespaces
from .attempts import Expression, Unit, Way
from .generate import digest, render
from .spelling import Speller, Unspellable, suffix


def for_hidden_friend(unit: Unit, function: Function) -> Iterator[Way]:
    # GCC cannot evaluate a call through the redeclaration, nor define a defaulted friend for it.
    if unit.is_gcc and function.specifiers & {"constexpr", "default"}:
        yield partial(_forwarding, function, False, True)
    yield from redeclaring(unit, function)
    yield from forwarding(function)


def redeclaring(unit: Unit, function: Function) -> Iterator[Way]:
    """The real address. A template or a constrained friend cannot be declared at block scope."""
    obstacles = {"requires", "auto"} & function.specifiers
    if isinstance(function.scope, Namespace) and function.arguments is None and not obstacles:
        declared = next(iter(function.specifiers & {"constexpr", "consteval"}), "")
        for specifier in dict.fromkeys((declared, "constexpr")):
            yield partial(_redeclaring, function, specifier)


def forwarding(function: Function) -> Iterator[Way]:
    if function.kind != "member" and not function.type.is_variadic:
        yield partial(_forwarding, function, False, False)
        if function.arguments is not None:
            yield partial(_forwarding, function, True, False)


def _redeclaring(function: Function, specifier: str, speller: Speller) -> Expression:
    signature = function.type
    shape = {
        "name": function.name,
        "specifier": f"{specifier} ".lstrip(),
        "arity": len(signature.parameters),
        "is_variadic": signature.is_variadic,
        "suffix": suffix(signature),
    }
    path = list(namespaces(function.scope))
    thunk = f"declcall_address_{digest(shape, path)}"
    blocks = tuple(f"{'inline ' * n.is_inline}namespace {n.name}".strip() for n in path)
    speller.need(Declaration(render("redeclaring_thunk", thunk=thunk, **shape), blocks))
    types = speller.types((signature.result, *signature.parameters))
    return Expression(f"{speller.qualifier(function.scope)}{thunk}<{types}>()", "friend thunk")


def _forwarding(
    function: Function, is_explicit: bool, only_if_unseen: bool, speller: Speller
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
    keyword = "template " * is_explicit
    shield = ""
    if function.kind == "explicit object":
        callee = f"static_cast<P0&&>(p0).{keyword}{name}"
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
        "skipped": int(function.kind == "explicit object"),
        "extras": len(extras),
        "suffix": suffix(signature),
    }
    thunk = f"forward_{digest(shape)}"
    text = render("forwarding_thunk", thunk=thunk, **shape)
    speller.need(Declaration(text, ("namespace declcall_thunks",)))
    result = forwarded_result(function, speller) if only_if_unseen else speller.type(signature.result)
    types = ", ".join([result, *map(speller.type, (*signature.parameters, *extras))])
    return Expression(f"&::declcall_thunks::{thunk}<{types}>", "forwarding thunk")


def forwarded_result(function: Function, speller: Speller) -> str:
    """The result type, in a form that is ill-formed if forwarding would copy or move visibly."""
    speller.need(Header("core"))
    types = speller.types((function.type.result, *function.type.parameters))
    return f"{RUNTIME}if_forwardable<{types}>"
