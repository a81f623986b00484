"""The one text of a site that suits all its bindings."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import Literal, NamedTuple

from ..rewrite.plan import Piece
from .bindings import Binding
from .branches import Branch, Setting, branch_of
from .text import Operands, called


class CallSyntax(NamedTuple):
    """Only "natural" has a `form`, and only "branches" has `branches`."""

    shape: Literal["natural", "function", "member", "branches"]
    form: str = ""
    skips: int = 0
    passes_this: bool = False
    has_variable: bool = False
    branches: tuple[Branch, ...] = ()

    def written(self, value: Sequence[Piece], operands: Operands) -> list[Piece]:
        """The call through the constant `value`, which is a function or a pointer to member."""
        operands = [["(*this)"], *operands] if self.passes_this else operands
        dropped = [p for each in operands[: self.skips] for p in ("(void)(", *each, "), ")]
        if self.shape == "member":
            first, *rest = operands[self.skips :]
            call = called(["((", *first, ").*", *value, ")"], rest)
        else:
            call = called(value, operands[self.skips :])
        return ["(", *dropped, *call, ")"] if dropped else call


def natural_syntax(bindings: Collection[Binding]) -> CallSyntax | None:
    forms = {binding.form for binding in bindings}
    is_natural = len(forms) == 1 and all(each.natural and each.is_written for each in bindings)
    return CallSyntax("natural", forms.pop()) if is_natural else None


def exact_syntax(bindings: Collection[Binding], setting: Setting) -> CallSyntax | None:
    """One in which every instantiation makes its call itself. None if one needs an adapter."""
    found = {branch_of(binding, setting) for binding in bindings}
    branches = tuple(sorted(filter(None, found)))
    if len(branches) < len(found):
        return None
    if len(branches) == 1 and branches[0].is_plain_pointer:
        [(kind, _, needs_this, skips, *_)] = branches
        return CallSyntax("function" if kind == "pointer" else "member", "", skips, needs_this)
    return CallSyntax("branches", branches=branches)


def adapted_syntax(bindings: Collection[Binding], takes_apart: bool) -> CallSyntax:
    """`takes_apart` is false if the operands can only be passed on as one list."""
    passes_this = any(binding.needs_this for binding in bindings)
    if any(each.form == "variable" for each in bindings):
        return CallSyntax("function", passes_this=passes_this, has_variable=True)
    bindings = [binding.after_this() for binding in bindings] if passes_this else bindings
    skips = min(binding.skips for binding in bindings) if takes_apart else 0
    return CallSyntax("function", "", skips, passes_this)
