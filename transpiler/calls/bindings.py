"""How the operands of a call get to the function that it is to reach."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

from ..clang.findings import Direct, Indirect, Note, Target
from ..clang.model import Builtin, Function, Named, Pointer, Qualified, Signature, Type, plain
from ..engine.spelling import Speller, named_parts
from ..pointers.redirection import base_for, inherited_defaults
from ..rewrite.plan import RUNTIME

_ANYTHING = Pointer(Qualified(Builtin("int"), "const"), "&")


class Refusal(NamedTuple):
    """The call is ill-formed. One that is not `soft` is an error in SFINAE too: a limit of ours."""

    message: str
    notes: tuple[Note, ...] = ()
    is_soft: bool = True


@dataclass(frozen=True)
class Binding:
    """`natural` names the form in which plain C++ gets there, and `form` the one that found it.

    `parameters` has a type for each operand, `*this` first if it is `needed`. The first `skips`
    operands are evaluated and not passed. With `is_member`, the next one is the object.
    """

    form: str
    natural: bool
    target: Target
    parameters: tuple[Type, ...] | None
    has_pointer: bool = False
    skips: int = 0
    is_member: bool = False
    needs_this: bool = False
    defaults: int = 0
    is_written: bool = True
    # The type of each operand that has one, like `parameters`, and that of the call.
    operands: tuple[Type | None, ...] = ()
    result: Type | None = None
    # Which operand the syntax of the call evaluates ahead of the others.
    sequence: Literal["", "first", "last"] = ""
    # What the object is cast to, since it may be a base that is not accessible.
    base: Type | None = None

    @property
    def function(self) -> Function | None:
        return self.target.function if isinstance(self.target, Direct) else None

    def unwritten(self) -> Binding:
        """For a function that its form reaches only from another place."""
        return replace(self, is_written=False)

    def after_this(self) -> Binding:
        """For a site that passes `*this`, since another instantiation needs it."""
        if self.needs_this:
            return self
        return replace(self, parameters=None, operands=(None, *self.operands), skips=self.skips + 1)

    @property
    def passes_a_class(self) -> bool:
        """Whether an adapter would have to move an argument."""
        return any(map(is_class, self.parameters or ()))

    @property
    def binds_a_conversion(self) -> bool:
        """Whether a reference parameter may bind to a temporary that an operand is converted to."""
        return any(
            operand is not None and takes_temporaries(of) and plain(operand) != plain(of)
            for operand, of in zip(self.operands, self.parameters or (), strict=False)
        )

    @property
    def has_observable_default(self) -> bool:
        """Whether the call leaves out an argument that makes a temporary or may tell its place."""
        function = self.function
        if function is None:
            return False
        signature = signature_of(function.pointer_type) or function.type
        is_object = function.name == "operator()" and not self.is_member and not self.defaults
        given = len(self.operands) - self.skips - (self.is_member or is_object)
        left_out = signature.parameters[max(given, 0) :]
        return any(is_class(of) or not _is_prvalue(of) for of in left_out)


def signature_of(pointer: Type) -> Signature | None:
    is_function = isinstance(pointer, Pointer) and isinstance(pointer.inner, Signature)
    return pointer.inner if is_function else None  # type: ignore[union-attr,return-value]


def _forwarded(of: Type | None) -> Type:
    is_reference = isinstance(of, Pointer) and of.sigil != "*"
    return _ANYTHING if of is None else of if is_reference else Pointer(of, "&&")


def _parameters(
    signature: Signature | None, operands: Sequence[Type | None], leading: int
) -> tuple[Type, ...]:
    declared = signature.parameters[: max(len(operands) - leading, 0)] if signature else ()
    rest = operands[leading + len(declared) :]
    return (*map(_forwarded, operands[:leading]), *declared, *map(_forwarded, rest))


def _this(function: Function) -> Type:
    assert isinstance(function.scope, Named)
    is_const = "const" in function.type.qualifiers or function.kind != "member"
    return Pointer(Qualified(function.scope, "const") if is_const else function.scope, "&")


def plain_binding(
    form: str, target: Target, operands: Sequence[Type | None], has_object: bool, is_object: bool
) -> Binding:
    """To the function that the form picks. `is_object`: the callee is a function object."""
    if not isinstance(target, Direct) or is_object:
        signature = signature_of(target.type) if isinstance(target, Indirect) else None
        if isinstance(target, Direct):
            signature, is_explicit = target.function.type, target.function.kind == "explicit object"
            signature = replace(signature, parameters=signature.parameters[is_explicit:])
        parameters = _parameters(signature, operands, has_object)
        return Binding(form, True, target, parameters, **_about(operands, has_object))
    function = target.function
    needs_this = not has_object and function.kind in ("member", "explicit object")
    operands = [_this(function), *operands] if needs_this else operands
    skips, is_member = int(has_object and function.kind == "static"), function.kind == "member"
    has_pointer = len(operands) - skips - is_member >= len(function.type.parameters)
    parameters = _parameters(function.type, operands, skips + is_member)
    has_pointer &= function.redirection is None
    about = _about(operands, has_object and not skips)
    return Binding(
        form, True, target, parameters, has_pointer, skips, is_member, needs_this, **about
    )


def redirected_binding(
    form: str, target: Direct, operands: Sequence[Type | None], has_object: bool
) -> Binding | Refusal:
    """To the target of the redirected function that the form picks."""
    function = target.function
    assert function.redirection
    pointer = function.redirection.pointer
    signature = signature_of(pointer)
    if function.is_null or signature is None:
        message = f"call to '{function.name}', whose target is null, so that it acts as deleted"
        return Refusal(message)
    is_member = isinstance(pointer, Pointer) and pointer.owner is not None
    given = len(operands) - has_object
    declared = len(function.type.parameters) - (function.kind == "explicit object")
    declared += inherited_defaults(function)
    takes_object = function.kind == "explicit object"
    if function.kind == "member":
        counts = (given, declared, *([len(signature.parameters)] if signature.is_variadic else []))
        takes_object = is_member or len(signature.parameters) not in counts
    needs_this = takes_object and not has_object
    operands = [_this(function), *operands] if needs_this else operands
    skips = int(has_object and not takes_object)
    missing = len(signature.parameters) - (len(operands) - skips - is_member)
    defaults = declared - given if missing > 0 and missing == declared - given else 0
    base = base_for(function, operands[0]) if has_object and takes_object else None
    parameters = _parameters(
        signature, [base, *operands[1:]] if base else operands, skips + is_member
    )
    about = _about(operands, has_object and takes_object)
    about["base"] = base
    about["result"] = signature.result
    return Binding(
        form, False, target, parameters, True, skips, is_member, needs_this, defaults, **about
    )


def taken_types(binding: Binding, speller: Speller) -> list[str]:
    """The parameters of an adapter that nothing can tell from the function itself.

    A class that is passed by value is left for the function's own parameter to make. A prvalue has
    been made by then, so its type is ill-formed here unless it moves trivially.
    """
    types = []
    for operand, parameter in zip(binding.operands, binding.parameters or (), strict=False):
        if not is_class(parameter):
            types.append(speller.type(parameter))
        elif operand is None or (_is_prvalue(operand) and plain(operand) == parameter):
            types.append(f"{RUNTIME}unobserved<{speller.type(parameter)}>")
        else:
            types.append(speller.type(_forwarded(operand)))
    return types


def moved_operands(binding: Binding) -> list[bool]:
    """For each operand, whether it is a prvalue that initializes its parameter with no move."""
    return [
        is_class(of) and operand is not None and _is_prvalue(operand) and plain(operand) == of
        for operand, of in zip(binding.operands, binding.parameters or (), strict=False)
    ]


def takes_temporaries(of: Type) -> bool:
    return isinstance(of, Pointer) and (
        of.sigil == "&&" or (of.sigil == "&" and isinstance(of.inner, Qualified))
    )


def is_class(of: Type) -> bool:
    return isinstance(of, Named) and of.keyword != "enum"


def _is_prvalue(of: Type) -> bool:
    return not (isinstance(of, Pointer) and of.sigil != "*")


def _about(operands: Sequence[Type | None], has_object: bool) -> dict[str, Any]:
    return {"operands": tuple(operands), "sequence": "first" if has_object else ""}


def names_a_lambda_in(binding: Binding, start: int, end: int) -> bool:
    """Whether it rests on a closure type of the call's own, which no copy of the call has."""
    function = binding.function
    parts = [*(binding.parameters or ())]
    parts += [function.type, *(function.arguments or ())] if function else []  # type: ignore[list-item]
    found = (part for each in parts for part in named_parts(each))
    return any(part.is_closure and start <= (part.offset or 0) < end for part in found)
