"""How the operands of a call get to the function that it is to reach."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from ..clang.findings import Direct, Indirect, Note, Target
from ..clang.model import Builtin, Function, Named, Pointer, Qualified, Signature, Type
from ..engine.spelling import named_parts
from ..rewrite.plan import RUNTIME, Piece
from .text import Operands, called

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
        return replace(self, parameters=None, skips=self.skips + 1)

    @property
    def passes_a_class(self) -> bool:
        """Whether an adapter would have to move an argument."""
        return any(isinstance(of, Named) and of.keyword != "enum" for of in self.parameters or ())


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
        return Binding(form, True, target, _parameters(signature, operands, has_object))
    function = target.function
    needs_this = not has_object and function.kind in ("member", "explicit object")
    operands = [_this(function), *operands] if needs_this else operands
    skips, is_member = int(has_object and function.kind == "static"), function.kind == "member"
    has_pointer = len(operands) - skips - is_member >= len(function.type.parameters)
    parameters = _parameters(function.type, operands, skips + is_member)
    has_pointer &= function.redirection is None
    return Binding(form, True, target, parameters, has_pointer, skips, is_member, needs_this)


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
    takes_object = function.kind == "explicit object"
    if function.kind == "member":
        counts = (given, declared, *([len(signature.parameters)] if signature.is_variadic else []))
        takes_object = is_member or len(signature.parameters) not in counts
    needs_this = takes_object and not has_object
    operands = [_this(function), *operands] if needs_this else operands
    skips = int(has_object and not takes_object)
    missing = len(signature.parameters) - (len(operands) - skips - is_member)
    defaults = declared - given if missing > 0 and missing == declared - given else 0
    parameters = _parameters(signature, operands, skips + is_member)
    is_member &= not defaults
    return Binding(form, False, target, parameters, True, skips, is_member, needs_this, defaults)


def names_a_lambda_in(binding: Binding, start: int, end: int) -> bool:
    """Whether it rests on a closure type of the call's own, which no copy of the call has."""
    function = binding.function
    parts = [*(binding.parameters or ())]
    parts += [function.type, *(function.arguments or ())] if function else []  # type: ignore[list-item]
    found = (part for each in parts for part in named_parts(each))
    return any(part.is_closure and start <= (part.offset or 0) < end for part in found)


class CallSyntax(NamedTuple):
    """The form of a site that suits all its bindings. Only "natural" has a `form`."""

    shape: Literal["natural", "function", "member", "branches", "ordered"]
    form: str = ""
    skips: int = 0
    passes_this: bool = False
    has_variable: bool = False
    # With "branches": whether the branch that calls no member drops the object.
    drops_object: bool = False

    def written(self, value: Sequence[Piece], operands: Operands, copies: Operands) -> list[Piece]:
        """The call through the constant `value`."""
        this: Operands = [["(*this)"]] if self.passes_this else []
        operands, copies = [*this, *operands], [*this, *copies][self.skips :]
        dropped = [p for each in operands[: self.skips] for p in ("(void)(", *each, "), ")]
        first, *rest = operands[self.skips :] or [[]]
        if self.shape == "member":
            call = called(["((", *first, ").*", *value, ")"], rest)
        elif self.shape == "ordered":
            call = called(called([f"{RUNTIME}in_order"], [value, first]), rest)
        elif self.shape == "branches":
            member = called(["(", *value, ".object(", *first, ").*", *value, ".member)"], rest)
            function = called([*value, ".function"], copies[self.drops_object :])
            if self.drops_object:
                function = ["((void)(", *copies[0], "), ", *function, ")"]
            call = ["(", *value, ".is_member ? ", *member, " : ", *function, ")"]
        else:
            call = called(value, operands[self.skips :])
        return ["(", *dropped, *call, ")"] if dropped else call


def syntax_of(bindings: Collection[Binding], is_natural: bool, takes_apart: bool) -> CallSyntax:
    """`takes_apart` is false if the operands can only be passed on as one list."""
    forms = {binding.form for binding in bindings}
    if is_natural and len(forms) == 1 and all(r.natural and r.is_written for r in bindings):
        return CallSyntax("natural", forms.pop())
    passes_this = any(binding.needs_this for binding in bindings)
    bindings = [binding.after_this() for binding in bindings] if passes_this else bindings
    skips = min(binding.skips for binding in bindings) if takes_apart else 0
    members = [r for r in bindings if r.is_member and r.has_pointer and r.skips == skips]
    if takes_apart and len(members) == len(bindings):
        return CallSyntax("member", "", skips, passes_this)
    has_types = all(binding.parameters for binding in bindings)
    drops = all(binding.skips > skips for binding in bindings if binding not in members)
    would_move = any(binding.passes_a_class for binding in (bindings if drops else members))
    if takes_apart and has_types and members and would_move:
        return CallSyntax("branches", "", skips, passes_this, drops_object=drops)
    return CallSyntax("function", "", skips, passes_this)
