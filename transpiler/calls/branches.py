"""A call that is written once for each way that its instantiations go.

`runtime_headers/calls/branches.hpp` shows the text.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

from ..clang.model import Builtin, Named, plain
from ..rewrite.plan import RUNTIME, Piece
from .bindings import Binding
from .text import CallText, Operands, called

Kind = Literal[
    "written",
    "variable",
    "member variable",
    "pointer",
    "member pointer",
    "in sequence",
    "held",
    "swapped",
]

# The form that evaluates the object and then names the member by its class. In a conditional,
# GCC 12 would move the result of a static member function that is called on an object.
STATIC = "static"


class Branch(NamedTuple):
    """A "written" branch has the plain syntax `form`, whose function the compiler picks itself.

    A "member variable" is a pointer to member that is no constant. `name` is that of the member
    function in a written branch, if the site has none of its own.
    """

    kind: Kind
    form: str = ""
    needs_this: bool = False
    skips: int = 0
    defaults: int = 0
    casts_to_base: bool = False
    name: str = ""

    @property
    def needs_pointer(self) -> bool:
        return self.kind not in ("written", "variable", "member variable")

    @property
    def is_plain_pointer(self) -> bool:
        return self.kind in ("pointer", "member pointer") and not (
            self.defaults or self.casts_to_base
        )


class Setting(NamedTuple):
    """What a site is like. `finds` is what the name of its callee stands for."""

    call: CallText
    finds: str
    # Whether all bindings are to share one branch, since each would repeat a chain of calls.
    is_brief: bool = False
    # Whether the object is to wait in a variable, since an adapter would move an argument.
    holds_object: bool = False


def branch_of(binding: Binding, setting: Setting) -> Branch | None:
    """None if only an adapter reaches the function."""
    if setting.is_brief:
        is_plain = binding.has_pointer and not (binding.needs_this or binding.skips)
        return Branch("in sequence") if is_plain and not binding.defaults else None
    if binding.natural and binding.is_written and (found := _written(binding, setting)):
        return found
    if not binding.has_pointer:
        return None
    kind: Kind = "member pointer" if binding.is_member else "pointer"
    if setting.call.is_order_observable and binding.sequence == "last":
        kind = "swapped"
    elif needs_sequence(binding, setting) and not binding.is_member:
        kind = "held" if setting.holds_object else "in sequence"
    return Branch(kind, "", binding.needs_this, binding.skips, binding.defaults, bool(binding.base))


def needs_sequence(binding: Binding, setting: Setting) -> bool:
    """Whether passing all operands to one function could evaluate them in the wrong order."""
    return bool(binding.sequence) and setting.call.is_order_observable and not binding.needs_this


def _written(binding: Binding, setting: Setting) -> Branch | None:
    call, finds = setting.call, setting.finds
    if binding.form == "variable":
        return Branch("variable")
    if call.name and call.name.qualifier:
        return None  # A decoy answers only to a name alone.
    if binding.skips and binding.has_pointer:
        return None  # It shares the branch of other pointers.
    if binding.needs_this:
        return Branch("written", "member", needs_this=True)
    if not call.is_typed(0) or call.has_lambda_in(0):
        return None
    if binding.skips and binding.form == "member":
        return Branch("written", STATIC)
    if binding.form == "free":
        first = binding.operands[0]
        of = first and plain(first)
        is_scalar = isinstance(of, Builtin) or (isinstance(of, Named) and of.keyword == "enum")
        may_be_bit_field = is_scalar and first != of and binding.has_pointer
        if finds != "functions" or not call.has_argument_dependent_lookup or may_be_bit_field:
            return None
    return Branch("written", binding.form)


def static_call(of: Sequence[Piece], name: Sequence[Piece], operands: Operands) -> list[Piece]:
    """The call of a static member function of the class `of`, on the first operand."""
    return ["((void)(", *operands[0], "), ", *called([*of, "::", *name], operands[1:]), ")"]


def by_class(name: Sequence[Piece], operands: Operands) -> list[Piece]:
    """For a tentative call, which shows the function that `static_call` picks."""
    return called([f"{RUNTIME}entry_class<decltype(", *operands[0], ")>::", *name], operands[1:])


def conditional(
    site: str,
    branches: Sequence[Branch],
    value: Sequence[Piece],
    kept: Operands,
    copies: Operands,
    write: Callable[[Branch, Sequence[Piece], Operands], list[Piece]],
) -> list[Piece]:
    """`write` gives a branch in plain syntax, from the start of a cast and from the operands.

    For a static member it gets the class in place of the cast.
    """
    pieces: list[Piece] = ["("]
    for index, branch in enumerate(branches):
        operands = [*([["(*this)"]] if branch.needs_this else []), *(copies if index else kept)]
        if branch.kind == "swapped":  # Only text that keeps its order can stay where it stands.
            operands[0] = copies[0]
        cast = [f"static_cast<{RUNTIME}entry<{index}, decltype(", *value, ")>>"]
        if branch.needs_this:  # Only the site knows the type of the implicit object.
            cast = [
                f"static_cast<{RUNTIME}this_entry<{index}, decltype(*this), decltype(",
                *value,
                ")>>",
            ]
        elif branch.form == STATIC:
            cast = [f"{RUNTIME}entry<{index}, decltype(", *value, ")>"]
        if branch.kind == "member pointer" and len(branches) == 1:
            cast = []  # No decoy can stand for the object, and GCC would call the cast useless.
        if not branch.needs_pointer:
            text = write(branch, cast, operands)
        elif branch.kind == "held":
            held = [f"{RUNTIME}held<{site}, {RUNTIME}entry<{index}, decltype(", *value, ")>>()"]
            operands[:1] = [called([f"{RUNTIME}hold<{site}>"], operands[:1]), held]
            text = _through_pointer(branch._replace(skips=1), index, value, cast, operands)
        else:
            text = _through_pointer(branch, index, value, cast, operands)
        is_last = index == len(branches) - 1
        pieces += text if is_last else [*value, f".index == {index} ? ", *text, " : "]
    return [*pieces, ")"]


def _through_pointer(
    branch: Branch, index: int, value: Sequence[Piece], cast: Sequence[Piece], operands: Operands
) -> list[Piece]:
    callee = [*value, f".template in<{index}>()"]
    # GCC 12 would move the result of a branch that is a comma expression.
    for each in reversed(operands[: branch.skips]):
        callee = ["((void)(", *each, "), ", *callee, ")"]
    getters = (f"{RUNTIME}getter<{number}, decltype(" for number in range(branch.defaults))
    passed = [*operands[branch.skips :], *([each, *value, ")>{}()"] for each in getters)]
    if branch.casts_to_base:  # This notation converts to a base that is not accessible.
        passed[0] = called([f"{RUNTIME}entry<{index}, decltype(", *value, ")>"], passed[:1])
    if branch.kind == "member pointer":
        call = called(["(", *called(cast, passed[:1]), ".*", *callee, ")"], passed[1:])
    elif branch.kind == "in sequence":
        call = called(called(callee, passed[:1]), passed[1:])
    elif branch.kind == "swapped":
        call = called(called(callee, passed[1:]), passed[:1])
    else:
        call = called(callee, passed)
    return call
