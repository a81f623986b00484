"""A call through a set that no one constant serves is written once for each way that it goes.

The operands of such a call are the callee and the arguments, or with `.*` the object and the
arguments. The callee is then a name, which each branch may repeat.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...calls.bindings import (
    Binding,
    names_a_lambda_in,
    plain_binding,
    redirected_binding,
)
from ...calls.branch_goal import BranchGoal
from ...calls.branches import Branch, Setting, branch_of, conditional
from ...calls.defaults import default_object
from ...calls.site import Instance
from ...calls.text import Operands, called
from ...clang.facts import Outcome
from ...clang.findings import Direct, Indirect
from ...clang.model import Namespace, Pointer, Type, plain
from ...engine.generate import digest
from ...engine.spelling import Speller, namespace_blocks
from ...pointers.goal import PointerGoal
from ...rewrite.plan import RUNTIME, Declaration, Piece
from ...syntax.lexer import code_tokens
from .routes import Default, Route
from .text import SetCall

_AS_WRITTEN = Branch("written", "operator", name="operator ()")


class Way(NamedTuple):
    """`defaults` are those of a function that is not replaced, which the branch evaluates."""

    binding: Binding
    branch: Branch
    defaults: tuple[Default, ...] = ()


class Reached(NamedTuple):
    """What one instantiation calls. `route` is None unless the callee is a set."""

    operands: tuple[Type | None, ...]
    outcome: Outcome
    route: Route | None

    @property
    def is_replaced_object(self) -> bool:
        """Whether the callee is no set, and its call operator is a replacement function."""
        target = self.outcome.target
        return not self.route and isinstance(target, Direct) and bool(target.function.redirection)


def way_of(call: SetCall, reached: Reached, holds_object: bool) -> Way | None:
    """None if no branch makes the call."""
    if call.has_lambda_in(0) or (call.has_object and not call.has_named_callee):
        return None
    setting = Setting(call, "functions", holds_object=holds_object)
    way = (_of_member if call.has_object else _of_callee)(call, reached, setting)
    if way is None or way.binding.result:
        return way
    return way._replace(binding=replace(way.binding, result=reached.outcome.result))


def _of_callee(call: SetCall, reached: Reached, setting: Setting) -> Way | None:
    operands, outcome, route = reached
    target = outcome.target
    assert target
    if reached.is_replaced_object and isinstance(target, Direct):
        binding = redirected_binding("operator", target, operands, True)
        return _by_pointer(call, binding, (), setting) if isinstance(binding, Binding) else None
    if route and route.binding:
        callee, own = operands[0], route.binding
        assert callee
        parameters = (callee, *(own.parameters or ()))
        binding = replace(own, operands=operands, parameters=parameters, skips=1)
        way = _by_pointer(call, binding, route.defaults, setting)
        if way or route.shows or route.is_redirected:
            return way
        return Way(replace(binding, skips=0), _AS_WRITTEN)
    return Way(plain_binding("operator", target, operands, True, False), _AS_WRITTEN)


def _of_member(call: SetCall, reached: Reached, setting: Setting) -> Way | None:
    (of, _, *arguments), outcome, route = reached
    target = outcome.target
    if of and call.has_arrow:
        pointer = plain(of)
        of = Pointer(pointer.inner, "&") if isinstance(pointer, Pointer) else None
    if of is None or target is None:
        return None
    operands = (of, *arguments)
    if isinstance(target, Indirect):
        binding = plain_binding("operator", target, operands, True, False)
        return Way(binding, Branch("member variable"))
    if route is None or not isinstance(target, Direct):
        return None
    function = target.function
    if function.redirection:
        found = redirected_binding("operator", target, operands, True)
        return _by_pointer(call, found, (), setting) if isinstance(found, Binding) else None
    binding = plain_binding("operator", target, operands, True, False)
    # In a derived class the name might find other members than the set has.
    is_named = plain(of) == function.scope and function.name.isidentifier() and not binding.skips
    if is_named and (not binding.has_pointer or names_a_lambda_in(binding, call.start, call.end)):
        return Way(binding, Branch("written", "member", name=function.name))
    return _by_pointer(call, binding, route.defaults, setting)


def _by_pointer(
    call: SetCall, binding: Binding, defaults: tuple[Default, ...], setting: Setting
) -> Way | None:
    function = binding.function
    if function is None or names_a_lambda_in(binding, call.start, call.end):
        return None
    if function.redirection:
        defaults = ()
    elif all(each.can_be_copied for each in defaults):
        binding = replace(binding, natural=False, has_pointer=True, defaults=len(defaults))
    else:
        return None
    branch = branch_of(binding, setting)
    return Way(binding, branch, defaults) if branch else None


def branched(
    call: SetCall,
    site: str,
    branches: Sequence[Branch],
    value: Sequence[Piece],
    kept: Operands,
    copies: Operands,
) -> list[Piece]:
    """`kept` and `copies` are the operands of the `SetCall`."""
    callee = copies[call.has_object]

    def write(branch: Branch, cast: Sequence[Piece], operands: Operands) -> list[Piece]:
        first = called(cast, operands[:1])
        if branch.kind == "member variable":
            start = [f"{RUNTIME}member_in<{branches.index(branch)}, decltype(", *value, ")>"]
            first = ["(", *first, ".*", *called(start, [callee]), ")"]
        elif call.has_object:
            first.append(f".{branch.name}")
        return called(first, operands[1:])

    if not call.has_object:
        return conditional(site, branches, value, kept, copies, write)
    text = conditional(site, branches, value, call.received(kept), call.received(copies), write)
    return ["((void)", *callee, ", ", *text, ")"]


@dataclass(frozen=True)
class WayGoal(BranchGoal):
    defaults: tuple[Default, ...] = ()

    def holder_of_defaults(self, speller: Speller) -> str:
        function = self.binding.function
        if not self.defaults or function is None:
            return super().holder_of_defaults(speller)
        # A default argument is looked up from the namespace of its function.
        home = function.scope
        if not isinstance(home, Namespace):
            home = Namespace(Namespace(None, ""), "declcall_thunks")
        speller.mention(function.declared_at)
        types = ["void"]
        for each in self.defaults:
            name = f"declcall_default_{digest(each.text, home)}"
            words = [token.text for token in code_tokens(each.text, 0, len(each.text))]
            value = "".join(map(str, default_object([each.text], words)))
            text = f"inline constexpr auto {name} = {value};"
            speller.need(Declaration(text, namespace_blocks(home)))
            types.append(f"decltype({speller.qualifier(home)}{name})")
        return f"{RUNTIME}parts<{', '.join(types)}>"


def goal_of(
    way: Way, branches: tuple[Branch, ...], instance: Instance, is_evaluated: bool, in_place: bool
) -> WayGoal:
    binding, branch, defaults = way
    call, classes, pointer = instance.call, instance.tentative.classes, None
    if branch.needs_pointer and isinstance(binding.target, Direct):
        pointer = PointerGoal(binding.target, is_evaluated, False, in_place, classes, None)
    taken, span = branches.index(branch), (call.start, call.end)
    return WayGoal(binding, branches, taken, "", False, span, pointer, None, classes, defaults)
