"""Functions that no qualified name reaches, hidden friends above all."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from ..clang.model import Function, Named, Namespace, Pointer, Type, Value, namespaces
from ..engine.generate import digest, render
from ..engine.goals import Expression, Strategy
from ..engine.spelling import Speller, Unspellable, describe, namespace_blocks, suffix
from ..engine.unit import Unit
from ..rewrite.plan import RUNTIME, Declaration

Arguments = tuple[Type | Value, ...]
_HOME = "namespace declcall_thunks"
PASSINGS = ("{}&&", "{}&", "const {}&", "const {}&&", "volatile {}&")


def for_hidden_friend(unit: Unit, function: Function) -> Iterator[Strategy]:
    # GCC cannot evaluate a call through the redeclaration.
    if unit.is_gcc and "constexpr" in function.specifiers:
        yield partial(_forwarding, function, None, PASSINGS[0], True)
    # In a constant, GCC takes the redeclaration of an internal function for another function.
    if unit.is_gcc and "internal" in function.specifiers:
        yield from forwarding(function)
    yield from redeclaring(unit, function)
    yield from forwarding(function)


def redeclaring(unit: Unit, function: Function) -> Iterator[Strategy]:
    """The real address, for a plain function: redeclaring a defaulted one leaves it undefined."""
    if unit.expanded.modules.name:  # [basic.link]: a module has no such declaration in a block.
        return
    obstacles = {"requires", "auto", "default"} & function.specifiers
    if isinstance(function.scope, Namespace) and function.arguments is None and not obstacles:
        declared = next(iter(function.specifiers & {"constexpr", "consteval"}), "")
        for specifier in dict.fromkeys((declared, "constexpr")):
            yield partial(_redeclaring, unit, function, specifier)


def forwarding(function: Function, written: Arguments | None = None) -> Iterator[Strategy]:
    """`written` are the explicit template arguments of the call."""
    if function.kind != "member" and not function.type.is_variadic:
        lists = [None, *argument_lists(function, written)]
        if "needs argument" in function.specifiers:
            lists.append(lists.pop(0))
        # Another overload may be as good for a moved argument, and not for a copied one.
        by_value = any(not _is_reference(each) for each in function.type.parameters)
        for passing in PASSINGS if by_value else PASSINGS[:1]:
            for arguments in lists:
                yield partial(_forwarding, function, arguments, passing, False)
        # A qualified name finds only what is declared ahead of the thunk.
        if _has_qualified_name(function) and isinstance(function.declared_at, int):
            for arguments in lists:
                yield partial(_forwarding, function, arguments, PASSINGS[0], False, by_adl=True)


def with_arguments(function: Function, arguments: Arguments) -> Iterator[Strategy]:
    """The one thunk that gives these template arguments and moves what it passes on."""
    if function.kind != "member" and not function.type.is_variadic:
        yield partial(_forwarding, function, arguments, PASSINGS[0], False)


def argument_lists(function: Function, written: Arguments | None) -> list[Arguments]:
    """The explicit template arguments that a wrapper may give. A pack is known only as text."""
    leading = function.arguments or ()
    pack = tuple(map(Value, function.explicit_arguments[len(leading) :]))
    given = written or ()
    lists = (
        (given, leading + pack) if len(given) > len(leading) else (leading, given, leading + pack)
    )
    return [each for each in dict.fromkeys(lists) if each]


def template_id(
    name: str, arguments: Arguments, extras: list[Type], speller: Speller, prefix: str = "X"
) -> str:
    """Each type is added to `extras`, and goes by a template parameter of the wrapper."""
    spelled = []
    for argument in arguments:
        if isinstance(argument, Value):
            spelled.append(speller.argument(argument))
        else:
            spelled.append(f"{prefix}{len(extras)}")
            extras.append(argument)
    return f"{name} <{', '.join(spelled)}>" if spelled else name


def blocks_for(function: Function) -> tuple[str, ...]:
    """A thunk that names a function of one translation unit belongs to that unit."""
    is_own = "internal" in function.specifiers and isinstance(function.scope, Namespace)
    return (_HOME, "namespace") if is_own else (_HOME,)


def _has_qualified_name(function: Function) -> bool:
    return isinstance(function.scope, Namespace) and not function.is_hidden_friend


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
    function: Function,
    explicit: Arguments | None,
    passing: str,
    only_if_unseen: bool,
    speller: Speller,
    by_adl: bool = False,
) -> Expression:
    """One thunk for each function, so that two sites compare equal."""
    signature = function.type
    extras: list[Type] = []
    name = speller.function_name(function, "Result")
    if explicit:
        name = template_id(name, explicit, extras, speller)
    keyword = "template " if explicit else ""
    arguments = [
        f"static_cast<{(PASSINGS[0] if _is_reference(of) else passing).format(f'P{i}')}>(p{i})"
        for i, of in enumerate(signature.parameters)
    ]
    shield = ""
    identity: list[object] = []
    blocks: tuple[str, ...] = (_HOME,)
    if function.kind == "explicit object":
        callee = f"{arguments[0]}.{keyword}{name}"
    elif _has_qualified_name(function) and not by_adl:
        callee = speller.qualifier(function.scope) + name
        speller.mention(function.declared_at)
        # The name is bound where the thunk stands, so functions do not share one.
        identity = [describe(function)]
        blocks = blocks_for(function)
    elif isinstance(function.scope, Namespace):
        callee = name
        shield = function.name if function.name.isidentifier() else ""
    elif function.kind == "static" and isinstance(function.scope, Named):
        callee = f"X{len(extras)}::{keyword}{name}"
        extras.append(function.scope)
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
    thunk = f"forward_{digest(shape, *identity)}"
    text, checked = (
        render("pointers/forwarding_thunk", thunk=thunk, is_probe=p, **shape) for p in (False, True)
    )
    speller.need(Declaration(text, blocks, checked))
    result = (
        forwarded_result(function, speller) if only_if_unseen else speller.type(signature.result)
    )
    types = ", ".join([result, *map(speller.type, (*signature.parameters, *extras))])
    return Expression(f"{RUNTIME}result(&::declcall_thunks::{thunk}<{types}>)", "forwarding thunk")


def forwarded_result(function: Function, speller: Speller) -> str:
    """The result type, in a form that is ill-formed if forwarding would copy or move visibly."""
    types = speller.types((function.type.result, *function.type.parameters))
    return f"{RUNTIME}if_forwardable<{types}>"
