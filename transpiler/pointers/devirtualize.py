"""A qualified call to a virtual function: [expr.declcall]/5.2.

The pointer is to a non-virtual member, of the function's own class or of a shim;
`runtime_headers/pointers` tells how a shim works. That member does one of three things:

- It forwards: it calls the function by name, which needs access and moves each argument.
- It relays: it calls the address that the user's compiler gives, and hands on its own parameters.
- It is declared with the function's symbol, which alone serves for an ellipsis.

A member added to the class is standard C++, but makes the class differ between translation units.
So it comes first where the class belongs to one unit, and otherwise where a shim cannot serve.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import product
from typing import TYPE_CHECKING

from ..clang.model import Function, Named, Scope, namespaces
from ..engine.classes import befriend_specialization, is_local, last_member, public_member_template
from ..engine.generate import digest, render
from ..engine.goals import Expression, Strategy
from ..engine.spelling import Speller, Unspellable, suffix
from ..engine.unit import Unit
from ..rewrite.plan import RUNTIME, Declaration
from ..syntax.lexer import one_line, string_literal
from . import mangling
from .thunks import PASSINGS, forwarded_result

if TYPE_CHECKING:
    from .goal import PointerGoal

_SHIM = "devirtualizing shim"
_MEMBER = "devirtualizing member"
_SYMBOL = "devirtualized symbol"


def strategies(unit: Unit, goal: PointerGoal, function: Function) -> Iterator[Strategy]:
    """Those that add no copy or move, unless a constant expression needs it."""
    owner = _owner(function)
    if "constexpr" in function.specifiers:
        yield partial(_forwarding_member, unit, function, False)
    forwarding_member = partial(_forwarding_member, unit, function, True)
    relaying_member = partial(
        _local_member if is_local(owner) else _relaying_member, unit, function
    )
    if goal.is_template_argument:
        yield from (forwarding_member, relaying_member)
        yield from _symbols_in_class(unit, function)
        yield partial(_forwarding_member, unit, function, False)
    if not allows_shim(unit, goal):
        return
    if is_in_unnamed_namespace(owner) or "private" in function.specifiers:
        yield forwarding_member
    if function.is_public:
        yield partial(_forwarding_shim, function, True)
    yield partial(_relaying_shim, unit, function)
    yield from (forwarding_member, relaying_member)
    # Link-time optimization in GCC warns if two classes declare one symbol.
    if unit.is_gcc:
        yield from _symbols_in_class(unit, function)
    yield partial(_symbol_shim, unit, function)
    yield from _symbols_in_class(unit, function)


def allows_shim(unit: Unit, goal: PointerGoal) -> bool:
    """A shim's member is converted to the base's pointer type. GCC takes no such template argument.

    libclang does, so the probe would not tell.
    """
    return not (unit.is_gcc and goal.is_template_argument)


def last_resorts(unit: Unit, function: Function) -> Iterator[Strategy]:
    """Wrappers that call any member function by name, whatever that does to its arguments."""
    shim = partial(_forwarding_shim, function, False)
    member = partial(_forwarding_member, unit, function, False)
    yield from (member, shim) if is_in_unnamed_namespace(function.scope) else (shim, member)
    # Another overload may be as good for a moved argument, or for an lvalue object.
    for passing, is_moved in product(PASSINGS[:3], (False, True)):
        yield partial(shim, passing=passing, is_moved=is_moved)


def _owner(function: Function) -> Named:
    assert isinstance(function.scope, Named)
    return function.scope


def is_in_unnamed_namespace(scope: Scope) -> bool:
    if isinstance(scope, Named):
        return is_in_unnamed_namespace(scope.scope)
    return any(not each.name for each in namespaces(scope))


def _template_depth(scope: Scope) -> int:
    """How many of this class and those around it are specializations of templates."""
    if not isinstance(scope, Named):
        return 0
    return _template_depth(scope.scope) + (scope.arguments is not None)


def definition(template: str, **values: object) -> tuple[str, str]:
    """The digits that name a definition, and its text.

    They are a hash of that text, so the linker never takes another version's definition for it.
    """
    name = digest(render(template, id="", **values))
    return f"0x{name}", render(template, id=f"0x{name}", **values)


def qualifiers_of(function: Function) -> dict[str, str]:
    """What follows a wrapper's parameters, and what makes a class's name that of its object."""
    qualifiers = function.type.qualifiers
    return {
        "suffix": suffix(function.type),
        "cv": qualifiers.rstrip(" &"),
        "object": qualifiers if qualifiers.endswith("&") else f"{qualifiers}&",
    }


def _types(function: Function, result: str, speller: Speller) -> str:
    """The template arguments of a wrapper. None can pass an ellipsis on."""
    if function.type.is_variadic:
        raise Unspellable
    return ", ".join([result, *map(speller.type, function.type.parameters)])


def _forwarded_types(function: Function, only_if_unseen: bool, speller: Speller) -> str:
    if only_if_unseen:
        return _types(function, forwarded_result(function, speller), speller)
    return _types(function, speller.type(function.type.result), speller)


def _relayed_types(function: Function, speller: Speller) -> str:
    types = speller.types((function.type.result, *function.type.parameters))
    return _types(function, f"{RUNTIME}if_relayable<{types}>", speller)


def _in_shim(function: Function, shim: str, speller: Speller) -> str:
    pointer = speller.type(function.pointer_type)
    return f"static_cast<{pointer}>(&{RUNTIME}{shim}::declcall_direct)"


def in_class(function: Function, template: str, arguments: str, speller: Speller) -> str:
    owner = _owner(function)
    qualifier = speller.qualifier(owner)
    keyword = "template " if speller.is_dependent(owner) else ""
    pointer = speller.type(function.pointer_type)
    return f"static_cast<{pointer}>(&{qualifier}{keyword}{template}<{arguments}>)"


def _forwarding_shim(
    function: Function,
    only_if_unseen: bool,
    speller: Speller,
    passing: str = PASSINGS[0],
    is_moved: bool = False,
) -> Expression:
    shape = qualifiers_of(function)
    if is_moved and not function.type.qualifiers.endswith("&"):
        shape["object"] += "&"
    name, passed = speller.function_name(function, "Result"), passing.format("Parameters")
    number, text = definition("pointers/forwarding_shim", name=name, passed=passed, **shape)
    speller.need(Declaration(text))
    types = _forwarded_types(function, only_if_unseen, speller)
    shim = f"forwarding_shim<{number}, {speller.type(_owner(function))}, {types}>"
    return Expression(_in_shim(function, shim, speller), _SHIM)


def _forwarding_member(
    unit: Unit, function: Function, only_if_unseen: bool, speller: Speller
) -> Expression:
    owner, name = _owner(function), speller.function_name(function, "DeclcallResult")
    shape = qualifiers_of(function)
    number, text = definition("pointers/forwarding_member", owner=owner.name, name=name, **shape)
    speller.need(public_member_template(unit, owner, one_line(text)))
    types = _forwarded_types(function, only_if_unseen, speller)
    return Expression(in_class(function, f"declcall_direct_{number}", types, speller), _MEMBER)


def _virtual_member(unit: Unit, function: Function, may_derive: bool, speller: Speller) -> str:
    """The class that gives the function's address.

    No other function of that class has the name and the type, so the probe need not trace it.
    """
    owner = _owner(function)
    derives = may_derive and not function.is_public and "private" not in function.specifiers
    number, text = definition(
        "pointers/virtual_member",
        name=speller.function_name(function, "Result"),
        derives=derives,
        is_templated=_template_depth(owner) > 0,
        **qualifiers_of(function),
    )
    speller.need(Declaration(text))
    if not (function.is_public or derives):
        speller.need(befriend_specialization(unit, owner, "virtual_member", number))
    return f"{RUNTIME}virtual_member<{number}, {speller.type(owner)}>"


def _relaying_shim(unit: Unit, function: Function, speller: Speller) -> Expression:
    member = _virtual_member(unit, function, True, speller)
    number, text = definition("pointers/relaying_shim", **qualifiers_of(function))
    speller.need(Declaration(text))
    owner, types = speller.type(_owner(function)), _relayed_types(function, speller)
    shim = f"relaying_shim<{number}, {member}, {owner}, {types}>"
    return Expression(_in_shim(function, shim, speller), _SHIM, is_traceable=False)


def _relaying_member(unit: Unit, function: Function, speller: Speller) -> Expression:
    owner, member = _owner(function), _virtual_member(unit, function, False, speller)
    number, text = definition(
        "pointers/relaying_member", owner=owner.name, **qualifiers_of(function)
    )
    speller.need(public_member_template(unit, owner, one_line(text)))
    arguments = f"{member}, {_relayed_types(function, speller)}"
    pointer = in_class(function, f"declcall_relay_{number}", arguments, speller)
    return Expression(pointer, _MEMBER, is_traceable=False)


def _local_member(unit: Unit, function: Function, speller: Speller) -> Expression:
    if not speller.style.local_names:
        raise Unspellable
    owner, signature = _owner(function), function.type
    number, text = definition(
        "pointers/local_member",
        member=_virtual_member(unit, function, False, speller),
        pointer=speller.type(function.pointer_type),
        result=speller.type(signature.result),
        parameters=[speller.type(each) for each in signature.parameters],
        types=_relayed_types(function, speller),
        suffix=suffix(signature),
    )
    speller.need(last_member(unit, owner, text))
    pointer = f"&{speller.qualifier(owner)}declcall_relay_{number}"
    return Expression(pointer, _MEMBER, is_traceable=False)


def _symbols_in_class(unit: Unit, function: Function) -> Iterator[Strategy]:
    depth = _template_depth(function.scope)
    if not depth:
        yield partial(_symbol_member, unit, function)
    # Clang ignores the assembler name of a specialization, and GCC takes no alias for one.
    elif unit.is_gcc and not mangling.is_internal(function.symbol):
        # An explicit specialization of a class takes no `template <>` in that of its member.
        # Clang rejects too few of them, but not too many.
        for heads in range(1, depth + 2):
            yield partial(_symbol_specialization, unit, function, heads)


def _outside(speller: Speller, expose: bool) -> Speller:
    """For a declaration that stands apart from the site."""
    return Speller(replace(speller.style, local_names=False, expose=expose))


def _with_symbol(function: Function, declaration: str) -> str:
    if not mangling.is_portable(function.symbol):
        raise Unspellable
    return render(
        "pointers/symbol_declaration",
        declaration=declaration,
        symbol=string_literal(function.symbol),
        is_internal=mangling.is_internal(function.symbol),
    )


def _emitted(
    unit: Unit, function: Function, pointer: str, may_derive: bool, speller: Speller
) -> Expression:
    member = _virtual_member(unit, function, may_derive, speller)
    signature = function.type
    types = speller.types((function.pointer_type, signature.result, *signature.parameters))
    text = f"{RUNTIME}emitted<{member}, {types}>({pointer})"
    return Expression(text, _SYMBOL, is_traceable=False)


def _symbol_shim(unit: Unit, function: Function, speller: Speller) -> Expression:
    owner, outside = _owner(function), _outside(speller, expose=True)
    number, text = definition(
        "pointers/symbol_shim",
        owner=outside.type(owner),
        base=outside.qualifier(owner).removesuffix("::"),
        declaration=_with_symbol(function, outside.type(function.type, "declcall_direct")),
    )
    speller.mention(outside.latest)
    speller.need(*outside.supports, Declaration(text))
    pointer = _in_shim(function, f"symbol_shim<{number}, {speller.type(owner)}>", speller)
    return _emitted(unit, function, pointer, True, speller)


def _symbol_member(unit: Unit, function: Function, speller: Speller) -> Expression:
    owner, outside = _owner(function), _outside(speller, expose=False)
    name = f"declcall_symbol_{digest(function.symbol)}"
    declaration = _with_symbol(function, outside.type(function.type, name))
    speller.mention(outside.latest)
    speller.need(*outside.supports, last_member(unit, owner, declaration))
    return _emitted(unit, function, f"&{speller.qualifier(owner)}{name}", False, speller)


def _symbol_specialization(
    unit: Unit, function: Function, heads: int, speller: Speller
) -> Expression:
    """Each instantiation of the class has a symbol of its own, and so a specialization."""
    owner, outside = _owner(function), _outside(speller, expose=True)
    name = f"declcall_symbol_{digest(function.symbol, heads)}"
    template = render(
        "pointers/symbol_template",
        name=name,
        **qualifiers_of(function),
        is_variadic=function.type.is_variadic,
    )
    types = outside.types((function.type.result, *function.type.parameters))
    declaration = outside.type(function.type, f"({outside.qualifier(owner)}{name}<{types}>)")
    text = _with_symbol(function, " ".join([*["template <>"] * heads, declaration]))
    speller.mention(outside.latest)
    speller.need(public_member_template(unit, owner, one_line(template)))
    speller.need(*outside.supports, Declaration(text, blocks=()))
    return _emitted(unit, function, in_class(function, name, types, speller), False, speller)
