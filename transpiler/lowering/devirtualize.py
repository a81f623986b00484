"""A qualified call to a virtual function: [expr.declcall]/5.2.

`runtime_headers/devirtualized.hpp` tells how a shim works. A member added to the class itself
makes the class differ between translation units, so it serves only where a shim cannot.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import product

from ..edits.plan import RUNTIME, Declaration, Header, Surround
from ..semantics.model import Function, Named
from ..syntax.lexer import one_line, string_literal
from .attempts import Expression, Question, Unit, Way
from .classes import befriend, body_of, is_local, member_template
from .generate import digest, render
from .spelling import Speller, Unspellable, suffix
from .thunks import PASSINGS, forwarded_result

_HEADERS = (Header("core"), Header("devirtualized"))


def ways(unit: Unit, question: Question, function: Function) -> Iterator[Way]:
    """Those that add no copy or move, unless a constant expression needs it."""
    owner = function.scope
    assert isinstance(owner, Named)
    if question.is_template_argument or "constexpr" in function.specifiers:
        yield partial(_forwarding_member, unit, function, owner, False)
    yield partial(_forwarding_shim, function, owner, True)
    if not function.is_public:
        yield partial(_forwarding_member, unit, function, owner, True)
    # Link-time optimization in GCC would see two classes for the symbol of a shim, and warn.
    for in_class in (True, False) if unit.is_gcc and unit.uses_lto else (False, True):
        yield partial(_symbol, unit, function, owner, in_class)


def last_resorts(unit: Unit, function: Function) -> Iterator[Way]:
    assert isinstance(function.scope, Named)
    yield partial(_forwarding_shim, function, function.scope, False)
    yield partial(_forwarding_member, unit, function, function.scope, False)
    # Another overload may be as good for a moved argument, or for an lvalue object.
    for passing, is_moved in product(PASSINGS[:3], (False, True)):
        yield partial(
            _forwarding_shim, function, function.scope, False, passing=passing, is_moved=is_moved
        )


def _shape(function: Function, result: str, speller: Speller) -> dict[str, str]:
    if function.type.is_variadic:
        raise Unspellable
    return {
        "name": speller.function_name(function, result),
        "suffix": suffix(function.type),
        "object": _object(function),
    }


def _object(function: Function) -> str:
    """What makes a class's name the type of the function's object parameter."""
    qualifiers = function.type.qualifiers
    return qualifiers if qualifiers.endswith("&") else f"{qualifiers}&"


def _types(function: Function, only_if_unseen: bool, speller: Speller) -> str:
    signature = function.type
    result = (
        forwarded_result(function, speller) if only_if_unseen else speller.type(signature.result)
    )
    return ", ".join([result, *map(speller.type, signature.parameters)])


def _converted(function: Function, shim: str, speller: Speller) -> str:
    pointer = speller.type(function.pointer_type)
    return f"static_cast<{pointer}>(&{RUNTIME}{shim}::declcall_direct)"


def _forwarding_shim(
    function: Function,
    owner: Named,
    only_if_unseen: bool,
    speller: Speller,
    passing: str = PASSINGS[0],
    is_moved: bool = False,
) -> Expression:
    shape = _shape(function, "Result", speller) | {"passed": passing.format("Parameters")}
    shape["object"] += "&" * (is_moved and not function.type.qualifiers.endswith("&"))
    name = f"0x{digest(shape)}"
    speller.need(*_HEADERS, Declaration(render("forwarding_shim", id=name, **shape)))
    types = _types(function, only_if_unseen, speller)
    shim = f"forwarding_shim<{name}, {speller.type(owner)}, {types}>"
    return Expression(_converted(function, shim, speller), "devirtualizing shim")


def _forwarding_member(
    unit: Unit, function: Function, owner: Named, only_if_unseen: bool, speller: Speller
) -> Expression:
    shape = _shape(function, "DeclcallResult", speller)
    member = f"declcall_direct_{digest(shape)}"
    access = "private" if owner.keyword == "class" else "public"
    text = render("forwarding_member", member=member, owner=owner.name, access=access, **shape)
    speller.need(member_template(unit, owner, one_line(text)))
    name = f"{speller.qualifier(owner)}{'template ' * speller.is_dependent(owner)}{member}"
    address = f"&{name}<{_types(function, only_if_unseen, speller)}>"
    text = f"static_cast<{speller.type(function.pointer_type)}>({address})"
    return Expression(text, "devirtualizing member")


def _symbol(
    unit: Unit, function: Function, owner: Named, in_class: bool, speller: Speller
) -> Expression:
    """The function's own address, through a non-virtual declaration of its symbol."""
    if is_local(owner) or (in_class and owner.arguments is not None):
        raise Unspellable
    outside = Speller(replace(speller.style, local_names=False, expose=not in_class))
    name = digest(function.symbol)
    member = f"declcall_direct_{name}" if in_class else "declcall_direct"
    is_inline = "inline" in function.specifiers
    text = render(
        "symbol_shim",
        id=f"0x{name}",
        owner=None if in_class else outside.qualifier(owner).removesuffix("::"),
        member=member,
        declaration=outside.type(function.type, member),
        symbol=string_literal(function.symbol),
        is_inline=is_inline,
        receiver=owner.name if in_class else "symbol_shim",
        object=_object(function),
        callee=outside.qualifier(owner) + outside.function_name(function),
        parameters=[outside.type(parameter) for parameter in function.type.parameters],
    )
    speller.mention(outside.latest)
    speller.need(*_HEADERS, *outside.supports)
    if in_class:
        body = body_of(unit, owner)
        speller.need(Surround(body.inner_end, body.end, f"\n{text}\n", ""))
        return Expression(f"&{speller.qualifier(owner)}{member}", "devirtualized symbol", False)
    if is_inline and not function.is_public:
        speller.need(befriend(unit, owner, "symbol_shim"))
    speller.need(Declaration(text))
    converted = _converted(function, f"symbol_shim<0x{name}>", speller)
    return Expression(converted, "devirtualized symbol", False)
