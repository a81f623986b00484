"""Watches a call through a set, and takes it over where its present form would change its meaning.

That is a call which is left to the call operator of the set, or one that picks a replacement
function. It then goes through a constant for each instantiation.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Literal

from ...base.diagnostics import Diagnostic
from ...calls.bindings import (
    names_a_lambda_in,
)
from ...calls.branches import Branch
from ...calls.errors import has_failed
from ...calls.site import Instance
from ...calls.text import Form, Operands
from ...clang.findings import Findings, Key, Note, Place
from ...clang.model import Function
from ...engine.attribution import Attribution
from ...engine.generate import digest
from ...engine.probing import PENDING, Probes, marked
from ...engine.reports import Reporter
from ...engine.search import Request, State
from ...engine.selection import Selection
from ...engine.site import Site, Verdict
from ...engine.spelling import describe
from ...engine.unit import Unit
from ...rewrite.plan import Keep, Owned, Owner, Piece, Plan, Rewrite
from ...syntax.context import is_statement
from . import OverloadSets
from .branching import Way, branched, goal_of, way_of
from .decisions import Decision, callee_label, decide
from .goals import RouteGoal
from .names import Names
from .routes import Route
from .text import SetCall, Shape
from .types import FunctionSet, MemberSet

_SHOWS = (
    "cannot lower this call through an overload set: C++23 has no way to reach {} from here "
    "without changing how an argument is converted, moved or destroyed, or where a default "
    "argument is evaluated; pass every argument, or call the function by its name"
)
_TOO_LATE = (
    "cannot lower this call through an overload set: argument-dependent lookup finds '{}', which "
    "is declared after the set was deduced; qualify the name there, or declare the function first"
)

_Branching = Literal["untried", "on", "holding the object", "failed"]


class SetCallSite(Site[SetCall]):
    feature = OverloadSets.name
    noun = "call"

    def __init__(
        self, unit: Unit, call: SetCall, names: Names, is_direct: Callable[[], bool]
    ) -> None:
        """`is_direct` tells whether the call is written as that of the name without this site."""
        super().__init__(unit, [call], Selection(unit, f"0x{digest(self.feature, call.identity)}"))
        self._names = names
        self._is_direct = is_direct
        # The labels of the sets that the call gets.
        self._labels: set[str] = set()
        self._slots: list[str] = []
        self._instances: list[Instance] = []
        self._has_given_up = False
        # Branches are tried once, when nothing shorter has served.
        self._branching: _Branching = "untried"
        # Whether an operand has no type, so that this is no call of an object.
        self.is_void = False
        self._restart(None)

    def _restart(self, shape: Shape | None) -> None:
        self._shape = shape
        self._decisions: dict[Key, Decision] = {}
        self.first_uses = {}
        self.selection = Selection(self.unit, self.selection.name, early_site=self.first.start)

    @property
    def is_lowered(self) -> bool:
        return self._shape is not None

    @property
    def is_unanswered(self) -> bool:
        return False

    def observe(self, findings: Findings, attribution: Attribution) -> bool:
        call = self.first
        self._instances = [
            Instance(call, tentative, dict(zip(self._slots, tentative.outcomes, strict=False)))
            for tentative in findings.tentative_calls.get(call.number, ())
        ]
        has_changed = call.learn(findings, attribution)
        self.is_void = not all(map(call.is_typed, range(call.has_object + 1)))
        if not (has_changed or self.is_lowered):
            owners = (Owner(call.number, "operand", index) for index in range(len(call.nodes)))
            self.is_void |= any(map(attribution.of, owners))
        labels = {callee_label(call, each) for each in self._instances} - {"", *self._labels}
        self._labels |= labels
        if has_changed:
            self._restart(None)
        return not (has_changed or any(map(self._names.called_by_name, labels)))

    def learn(self, findings: Findings, attribution: Attribution) -> None:
        super().learn(findings, attribution)
        if self._shape == "branches" and (self._has_failed or has_failed(self, attribution)):
            is_adapted = any(each.kind == "in sequence" for each in self._branches)
            self._branch("holding the object" if is_adapted else "failed")
            attribution.rejections += 1

    def _branch(self, branching: _Branching) -> None:
        self._branching = branching
        self._reshape(self._choose_shape())

    def _reshape(self, shape: Shape | None) -> None:
        decisions = self._decisions
        self._restart(shape)
        self._decisions = decisions

    def _way(self, decision: Decision) -> Way | None:
        holds_object = self._branching == "holding the object"
        return decision.reached and way_of(self.first, decision.reached, holds_object)

    @property
    def _branches(self) -> tuple[Branch, ...]:
        """Empty unless each instantiation has one."""
        ways = [*map(self._way, self._decisions.values())]
        return tuple(sorted({way.branch for way in ways if way})) if all(ways) else ()

    def requests(self, attribution: Attribution) -> list[Request] | None:
        decided = [
            (each, decide(self.unit, self.first, self._names, each)) for each in self._instances
        ]
        if decided and not any(each.tentative.is_instantiated for each in self._instances):
            self._decisions = {}
        self._decisions |= {each.tentative.key: decision for each, decision in decided}
        if (shape := self._choose_shape()) != self._shape:
            if self._shape is not None:
                self._reshape(shape)
                return None
            self._shape = shape
        if shape in (None, "qualified"):
            return None
        return [self._request(*pair) for pair in decided]

    def _routes(self) -> list[Route]:
        return [each.route for each in self._decisions.values() if each.route]

    def _only_set(self) -> FunctionSet | None:
        labels = {each.label for each in self._decisions.values()}
        found = next((of for of in self._named() if {of.id} == labels), None)
        return found if isinstance(found, FunctionSet) and not self.first.has_object else None

    def _choose_shape(self) -> Shape | None:
        if self._branching not in ("untried", "failed") and self._branches:
            return "branches"
        if self._gets_replaced_object:  # No other shape follows its replacement.
            return None
        routes = self._routes()
        is_redirected = any(route.is_redirected for route in routes)
        may_show = any(r.may_show if self.is_evaluated else not r.forwards for r in routes)
        if self._has_given_up or not may_show or (self._is_direct() and not is_redirected):
            return None
        decisions = self._decisions.values()
        if self._only_set() and not is_redirected and all(each.is_member for each in decisions):
            return "qualified"
        if not self.first.has_object:
            return "routed"
        shapes = {self._member_shape(each) for each in decisions if each.route or each.label}
        return shapes.pop() if len(shapes) == 1 else None

    def _member_shape(self, decision: Decision) -> Shape | None:
        binding = decision.route.binding if decision.route else None
        if binding is None:
            return None if decision.label else "routed"
        if binding.is_member:
            return "routed"
        if binding.skips:
            return "static"
        return "explicit object" if self.first.has_named_object else None

    def _request(self, instance: Instance, decision: Decision) -> Request:
        call, tentative, route = self.first, instance.tentative, decision.route
        in_place = not tentative.is_instantiated and not self.selection.lookup
        if self._shape == "branches" and (way := self._way(decision)):
            branching = goal_of(way, self._branches, instance, self.is_evaluated, in_place)
            return Request(instance.observation(way.binding.target), branching)
        binding = route.binding if route else None
        goal = RouteGoal(
            route,
            call.has_object,
            not (binding and names_a_lambda_in(binding, call.start, call.end)),
            self.is_evaluated,
            in_place,
            tentative.classes,
        )
        return Request(instance.observation(decision.target), goal)

    def _showing(self) -> Iterator[Route]:
        """The routes that the form which the call has without this site would change."""
        routes = (route for route in self._routes() if route.shows and self.is_evaluated)
        return (route for route in routes if route.is_redirected or not self._is_direct())

    @property
    def _has_failed(self) -> bool:
        lookup = self.selection.lookup
        return self.state is State.REFUSED or bool(lookup and lookup.conflict)

    @property
    def _needs_branches(self) -> bool:
        is_lost = not self._is_direct() and not all(route.forwards for route in self._routes())
        is_stuck = (self._has_failed or not self.is_lowered) and (is_lost or any(self._showing()))
        return is_stuck or self._gets_replaced_object

    @property
    def _gets_replaced_object(self) -> bool:
        return any(d.reached and d.reached.is_replaced_object for d in self._decisions.values())

    def prune(self) -> bool:
        if super().prune():
            return True
        if self._branching == "untried" and self._needs_branches and self._branches:
            self._branch("on")
            return True
        if self._has_failed and not any(self._showing()):
            self._has_given_up = True
            self._restart(None)
            return True
        return False

    def _key(self) -> list[Piece]:
        return ["void", *self.first.key()]

    def _closures(self) -> dict[str, list[Piece]]:
        call = self.first
        forms: dict[str, Form] = {"forwarded": call.forwarded, "moves": call.trivial_moves}
        if call.has_object:
            forms["pointer"] = call.by_member_pointer
        if self._distant():
            forms["envoy"] = call.by_envoy
        if self._shape and (value := self.selection.value(["DeclcallKey..."])):
            forms["value"] = lambda _: [*value]
            forms["call"] = lambda each: self._through(value, each, each)
        forms |= {f"qualified {of.id}": call.by_name(of, True) for of in self._named()}
        closures = {slot: call.closure(slot, form) for slot, form in forms.items()}
        for of in self._named():
            if isinstance(of, FunctionSet) and of.is_unqualified:
                slot = f"unqualified {of.id}"
                closures[slot] = call.closure_using(slot, call.by_name(of, False), of)
        return closures

    def _named(self) -> list[FunctionSet | MemberSet]:
        """The sets whose names can be looked up from here."""
        sets = filter(None, map(self._names.called_by_name, sorted(self._labels)))
        return [of for of in sets if not self._is_distant(of)]

    def _is_distant(self, of: FunctionSet | MemberSet) -> bool:
        return isinstance(of, FunctionSet) and not self._names.can_name(of, self.first.start)

    def _distant(self) -> list[FunctionSet]:
        sets = map(self._names.called_by_name, sorted(self._labels))
        return [of for of in sets if isinstance(of, FunctionSet) and self._is_distant(of)]

    def _lowered(self, quiet: bool) -> list[Piece]:
        call, only = self.first, self._only_set()
        if self._shape is None:
            return [Keep(call.start, call.end, quiet)]
        if self._shape == "qualified" and only:
            # GCC would warn that the right operand of the comma has no effect.
            discard = "(void)" * is_statement(call.text, call.start, call.end)
            return [discard, *call.qualified(only, call.kept(quiet))]
        value = self.selection.value(self._key())
        return self._through(value, call.kept(quiet), call.copied()) if value else [PENDING]

    def _through(self, value: Sequence[Piece], kept: Operands, copies: Operands) -> list[Piece]:
        assert self._shape
        if self._shape == "branches":
            return branched(self.first, self.selection.name, self._branches, value, kept, copies)
        return self.first.through(self._shape, value, kept)

    def contribute(self, plan: Plan) -> None:
        super().contribute(plan)
        for of in self._named():
            if isinstance(of, FunctionSet):
                self._names.declare(plan, of, self.first.start)
        for of in self._distant() if plan.is_probe else ():
            plan.need(filter(None, [self.first.envoy(of)]), self._names.first_use(of))

    def probe(self, occurrence: SetCall) -> Rewrite:
        call, closures = occurrence, self._closures()
        self._slots = list(closures)
        probes, key = Probes(call.number), self._key()
        probes.observe(call.types())
        probes.first_use(key)
        pieces = [piece for each in closures.values() for piece in each]
        probes.tried(call.types(observed=False), key, pieces)
        # The sites in the operands have reported, but the form that is kept has still to.
        text = self._lowered(self.is_lowered and not call.has_lambda)
        value = [Owned(Owner(call.number, "value"), text)] if self.is_lowered else text
        return Rewrite(
            call.start, call.end, probes.ahead_of(value, call.number), marked(text, call.number)
        )

    def output(self, occurrence: SetCall) -> Rewrite:
        return Rewrite(occurrence.start, occurrence.end, self._lowered(False))

    def errors(self, attribution: Attribution, reporter: Reporter) -> Iterator[Diagnostic]:
        start = self.first.start
        for late in (each.latecomer for each in self._decisions.values() if each.latecomer):
            yield reporter.error(start, _TOO_LATE.format(describe(late)), _declared(late))
        if self._gets_replaced_object and not self.is_lowered:
            yield reporter.error(start, _SHOWS.format("each of its functions"))
        elif self._has_failed or not self.is_lowered:
            searches = {key: self.selection.search_for(key) for key in self._decisions}
            refused = [
                self._decisions[key].route
                for key, search in searches.items()
                if search and search.state is State.REFUSED
            ]
            showing = [r for r in self._showing() if self.is_lowered or r.forwards]
            for route in [each for each in showing if each in refused] or showing[:1]:
                name = f"'{describe(route.function)}'" if route.function else "its function"
                yield reporter.error(start, _SHOWS.format(name), _declared(route.function))

    def doubts(self, attribution: Attribution, reporter: Reporter) -> Iterator[Diagnostic]:
        for problem in attribution.of(Owner(self.first.number, "value"))[:1]:
            yield reporter.error(self.first.start, problem.message, problem.notes)

    def verdicts(self) -> Iterator[Verdict]:
        seen = {each.tentative.key: each.tentative.is_instantiated for each in self._instances}
        for key, decision in self._decisions.items():
            search = self.selection.search_for(key)
            strategy = search.expression.strategy if search and search.expression else "direct call"
            if key in seen:
                strategy = f"look-up, {strategy}" if self.selection.lookup else strategy
                yield Verdict(key if seen[key] else None, decision.target, strategy)


def _declared(function: Function | None) -> list[Note]:
    at = function.declared_at if function else None
    return [Note("it is declared here", Place(at))] if isinstance(at, int) else []
