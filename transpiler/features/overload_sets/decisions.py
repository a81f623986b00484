"""What a call through a set reaches in one instantiation, read from its tentative calls."""

from __future__ import annotations

from typing import NamedTuple

from ...calls.bindings import (
    Binding,
    plain_binding,
    redirected_binding,
    signature_of,
)
from ...calls.site import Instance
from ...clang.facts import Outcome
from ...clang.findings import Direct, Indirect, NoCall, Target
from ...clang.messages import Kind
from ...clang.model import Function, Named, Namespace, Type, namespaces, plain
from ...engine.unit import Unit
from .branching import Reached
from .names import Names
from .routes import Route, defaults_of
from .text import SetCall


class Decision(NamedTuple):
    """`label` is that of the set, if the callee is one. With `is_member`, it holds the function."""

    label: str = ""
    route: Route | None = None
    is_member: bool = False
    # A function that the set should not have found.
    latecomer: Function | None = None
    # None if the call is ill-formed, or is the one that `std::invoke` makes.
    reached: Reached | None = None

    @property
    def target(self) -> Target:
        binding = self.route.binding if self.route else None
        return binding.target if binding else NoCall("other")


def decide(unit: Unit, call: SetCall, names: Names, instance: Instance) -> Decision:
    label, outcomes = callee_label(call, instance), instance.outcomes
    operands = call.operand_types(instance.tentative)
    arguments = tuple(operands[call.has_object + 1 :])
    forwarded = _target(outcomes.get("forwarded"))
    is_trivial = "moves" in outcomes and not outcomes["moves"].problems
    if not label:
        pointer = _target(outcomes.get("pointer"))
        if isinstance(pointer, Indirect) and (signature := signature_of(pointer.type)):
            route = Route(None, arguments, signature.parameters, (), bool(forwarded), is_trivial)
            reached = Reached(tuple(operands), outcomes["pointer"], None)
            return Decision(route=route, reached=reached)
        if forwarded and not call.has_object:
            return Decision(reached=Reached(tuple(operands), outcomes["forwarded"], None))
        return Decision()
    qualified = _target(outcomes.get(f"qualified {label}"))
    is_open = f"unqualified {label}" in outcomes
    slots = (f"{'un' * is_open}qualified {label}", "envoy", "forwarded")
    outcome = next((outcomes[slot] for slot in slots if _target(outcomes.get(slot))), None)
    target = _target(outcome)
    if outcome is None or not isinstance(target, Direct):
        return Decision(label)
    function, given = target.function, [*operands[: call.has_object], *arguments]
    if function.kind in ("member", "explicit object") and not call.has_object:
        return Decision(label)  # This is the call that `std::invoke` makes.
    binding = (
        redirected_binding("operator", target, given, call.has_object)
        if function.redirection
        else plain_binding("operator", target, given, call.has_object, False)
    )
    if not isinstance(binding, Binding):
        return Decision(label)
    route = Route(
        binding,
        arguments,
        (binding.parameters or ())[call.has_object :],
        defaults_of(unit.expanded.tokens, function, len(arguments)),
        forwarded == target,
        is_trivial,
    )
    is_late = qualified not in (None, target) and names.precedes(label, function)
    reached = Reached(tuple(operands), outcome, route)
    return Decision(label, route, qualified == target, function if is_late else None, reached)


def callee_label(call: SetCall, instance: Instance) -> str:
    of = instance.call.operand_types(instance.tentative)[call.has_object]
    return label_of(plain(of)) if of else ""


def label_of(of: Type) -> str:
    """The name that tells a set's type from the others. It is empty for any other type."""
    if not isinstance(of, Named) or not isinstance(of.scope, Namespace):
        return ""
    if [each.name for each in namespaces(of.scope)][:1] != ["declcall_sets"]:
        return ""
    return of.scope.name if of.name == "declcall_set" else of.name


def _target(outcome: Outcome | None) -> Target | None:
    """None if the call is ill-formed. No parameter of a replacement function is initialized."""
    if outcome is None:
        return None
    target = outcome.target
    is_redirected = isinstance(target, Direct) and target.function.redirection
    harmless = (Kind.UNUSABLE_CONSTRUCTOR,) if is_redirected else ()
    return target if all(problem.is_a(*harmless) for problem in outcome.problems) else None
