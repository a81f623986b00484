"""Whether a program can tell a call through the forwarder from the call of the target."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from ...calls.bindings import Refusal, redirected_binding, signature_of
from ...clang.facts import Outcome
from ...clang.findings import Direct, NoCall
from ...clang.messages import Kind
from ...clang.model import Builtin, Function, Named, Pointer, Qualified, Type, plain
from ...engine.spelling import describe
from ...pointers.redirection import base_for, inherited_defaults

COMPARISONS = ("==", "!=", "<", ">", "<=", ">=", "<=>")


def is_reference(of: Type) -> bool:
    return isinstance(of, Pointer) and of.sigil != "*"


def forwarded(of: Type) -> Type:
    return of if is_reference(of) else Pointer(of, "&&")


def as_constant(of: Type) -> Type:
    return Pointer(Qualified(plain(of), "const"), "&")


class Passing(NamedTuple):
    """The types of an operand, of the declared parameter, and of the target's.

    A literal zero has no type that tells all. The target has no parameter for an object it drops.
    """

    operand: Type | None
    declared: Type
    taken: Type | None
    is_object: bool = False

    @property
    def is_alike(self) -> bool:
        return self.taken in (None, self.declared) or (
            self.is_object and self.taken == forwarded(self.operand or self.declared)
        )

    def difference(self, costly: Collection[Type], may_escape: bool) -> str | None:
        """What the forwarder does to the operand, and the call of the target would not.

        With `may_escape`, the target's result may refer to its argument.
        """
        operand, declared, taken = self.operand or Builtin("int"), self.declared, self.taken
        if not is_reference(declared) and plain(declared) in costly:
            return f"would copy or move a '{describe(declared)}' once more"
        if taken is None:
            return None
        is_same = plain(operand) == plain(declared) or _decays_to(plain(operand), plain(declared))
        if not is_same and plain(taken) != plain(declared):
            # An object is of the class itself, or of one that is derived from it.
            if not self.is_object and not _widens(plain(operand), plain(declared), plain(taken)):
                return (
                    f"would convert a '{describe(plain(operand))}' to '{describe(plain(declared))}'"
                )
        elif taken in costly and forwarded(operand if is_same else declared) != declared:
            if not is_reference(operand) or operand == Pointer(taken, "&&"):
                return f"would copy a '{describe(taken)}' that the call does not"
        elif taken in costly and not (is_same and is_reference(operand)):
            return f"would copy or move a '{describe(taken)}' once more"
        if not self.is_object and declared == as_constant(taken) and _is_modifiable(taken):
            return f"cannot pass a '{describe(declared)}' on to a '{describe(taken)}'"
        is_local = is_reference(taken) and not is_reference(declared)
        if is_local and (may_escape or (is_reference(operand) and taken != as_constant(taken))):
            return f"would pass a reference to its own copy of a '{describe(declared)}'"
        return None


def _is_modifiable(of: Type) -> bool:
    """Whether it is a reference to a type that is not const."""
    inner = getattr(of, "inner", None)
    return is_reference(of) and not (isinstance(inner, Qualified) and "const" in inner.qualifiers)


def _decays_to(operand: Type, declared: Type) -> bool:
    """An array or a function becomes a pointer, and a pointer gains qualifiers, with no loss."""
    if not isinstance(declared, Pointer) or declared.owner or isinstance(operand, Builtin | Named):
        return False
    return plain(getattr(operand, "inner", operand)) == plain(declared.inner)


_HOLDS = {
    "bool": ("char", "short", "int", "long", "long long"),
    "char": ("short", "int", "long", "long long", "float", "double"),
    "short": ("int", "long", "long long", "float", "double"),
    "int": ("long", "long long", "double"),
    "long": ("long long",),
    "float": ("double", "long double"),
}


def _widens(operand: Type, declared: Type, taken: Type) -> bool:
    """Whether the declared type holds every value of the operand's, so that none changes."""
    if not (isinstance(operand, Builtin) and isinstance(declared, Builtin)):
        return False
    return isinstance(taken, Builtin) and declared.name in _HOLDS.get(operand.name, ())


class Reach(NamedTuple):
    """A call that picks a replacement function. `passings` are in the order of its parameters."""

    function: Function
    passings: tuple[Passing, ...]
    skips: int
    is_member: bool
    # The parameters of the target that default arguments initialize.
    left_out: tuple[Type, ...]
    # What the object is cast to, if it is of a derived class.
    base: Type | None
    # What becomes of the declaration's own default arguments.
    defaulted: tuple[Passing, ...]

    @property
    def needs_default_in_caller(self) -> bool:
        """Whether a default argument may make a temporary, or tell the place of the call."""
        names = (of.name for of in self.left_out if isinstance(of, Named))
        return "source_location" in names or any(map(is_reference, self.left_out))

    def difference(self, costly: Collection[Type]) -> str | None:
        signature = signature_of(self.function.pointer_type)
        may_escape = signature is not None and is_reference(signature.result)
        found = (each.difference(costly, may_escape) for each in self.passings + self.defaulted)
        if self.needs_default_in_caller and inherited_defaults(self.function):
            return "would evaluate a default argument of its target"
        return next(filter(None, found), None)

    def complaint(self, costly: Collection[Type]) -> str | None:
        why = self.difference(costly)
        return why and f"the forwarder of the replacement function '{self.function.name}' {why}"


def reach_of(outcome: Outcome, form: str, operands: Sequence[Type | None]) -> Reach | None:
    """None unless the call is well-formed, and picks a replacement function that has a target."""
    target = outcome.target
    if not isinstance(target, Direct) or not target.function.redirection:
        return None
    if not all(problem.is_a(Kind.UNUSABLE_CONSTRUCTOR) for problem in outcome.problems):
        return None
    function = target.function
    has_object = form == "member" or (form == "operator" and function.kind != "free")
    binding = redirected_binding(form, target, operands, has_object)
    if isinstance(binding, Refusal) or binding.parameters is None:
        return None
    declared = [*function.type.parameters]
    is_implicit = has_object and function.kind != "explicit object"
    if is_implicit:
        declared.insert(0, _object_parameter(function))
    taken = binding.parameters[binding.needs_this :]
    if binding.needs_this and function.kind == "explicit object":
        del declared[0]
    passings = (
        Passing(operand, own, None if i < binding.skips else other, is_implicit and not i)
        for i, (operand, own, other) in enumerate(zip(operands, declared, taken, strict=False))
    )
    pointer = function.pointer_type
    is_member = isinstance(pointer, Pointer) and pointer.owner is not None
    signature = signature_of(pointer)
    left_out = signature.parameters[-binding.defaults :] if signature and binding.defaults else ()
    base = base_for(function, operands[0]) if is_implicit and not binding.skips else None
    # A default argument is taken for a prvalue of its parameter's type.
    pairs = zip(declared[len(operands) :], left_out, strict=False)
    defaulted = tuple(Passing(plain(own), own, other) for own, other in pairs)
    given = tuple(_past_object(passings, is_member))
    return Reach(function, given, binding.skips, is_member, left_out, base, defaulted)


def _past_object(passings: Iterator[Passing], is_member: bool) -> Iterator[Passing]:
    """A member of the operand's class is called on a declared reference as on the operand."""
    for index, each in enumerate(passings):
        is_bound = is_member and not index and is_reference(each.declared)
        yield each._replace(is_object=True) if is_bound else each


def _object_parameter(function: Function) -> Type:
    assert isinstance(function.scope, Named)
    qualifiers = function.type.qualifiers
    of = Qualified(function.scope, "const") if "const" in qualifiers else function.scope
    return Pointer(of, "&&" if "&&" in qualifiers else "&")


def spellings(symbol: str) -> dict[str, str]:
    """Formats for the tentative calls of a binary operator, with those it may be rewritten to."""
    forms = {"operator": f"{{0}} {symbol} {{1}}"}
    if symbol in COMPARISONS:
        primary = "==" if symbol in ("==", "!=") else "<=>"
        forms |= {"primary": f"{{0}} {primary} {{1}}", "reversed": f"{{1}} {primary} {{0}}"}
    return forms


def picked(outcomes: Mapping[str, Outcome]) -> str:
    """The one of `spellings` that calls the function which overload resolution picks."""
    direct = (slot for slot, each in outcomes.items() if each.target != NoCall("rewritten"))
    return next(direct, "operator")
