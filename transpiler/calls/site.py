"""Works a call toward its lowering, pass by pass. An extension says which function it reaches.

A call in a function template's signature recurs in each declaration of it. All must be lowered
alike, though clang instantiates only one, so they share a site.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import TypeVar

from ..clang.facts import Outcome, TentativeCall, TentativeOwner
from ..clang.findings import Findings, FirstUse, Key, NoCall
from ..clang.messages import Kind, names_generated_code
from ..engine.attribution import Attribution
from ..engine.generate import digest
from ..engine.goals import Goal, Unit
from ..engine.keys import written_arguments
from ..engine.lookup import Lookup
from ..engine.probing import PENDING, Probes, marked
from ..engine.selection import Entry, Selection
from ..rewrite.plan import RUNTIME, Copy, Header, Owned, Piece, Plan, Rewrite
from .bindings import Binding, CallSyntax, Refusal, names_a_lambda_in, syntax_of
from .goals import HEADERS, CalleeGoal, ValidityGoal
from .text import CallText, Form, called

Outcomes = Mapping[str, Outcome]
Decision = Binding | Refusal | None
_T = TypeVar("_T", bound=CallText)


def grouped(calls: Sequence[_T]) -> list[list[_T]]:
    """Calls that may be one call in several declarations of a template, and the rest alone."""
    groups: dict[object, list[_T]] = {}
    for call in calls:
        groups.setdefault(call.shape if call.is_in_signature else call.number, []).append(call)
    return list(groups.values())


class CallSite(ABC):
    feature: str
    # Whether the call's own text is no C++23, and so has to go even if nothing instantiates it.
    is_always_lowered = True

    def __init__(self, unit: Unit, calls: Sequence[CallText], is_pointed_to: bool) -> None:
        """`is_pointed_to`: the call is the operand of a `declcall`."""
        self.unit = unit
        self.calls = calls
        self.is_pointed_to = is_pointed_to
        self.name = f"0x{digest(self.feature, calls[0].identity)}"
        self.finds = "functions"
        self.is_evaluated = False
        self._class_name = ""
        self._slots: list[str] = []
        self._lost_slots: set[str] = set()
        self._is_formed_early = False
        self._restart()

    def _restart(self) -> None:
        """What is known by key is void when the key changes."""
        self.syntax: CallSyntax | None = None
        self.tentative_calls: list[tuple[CallText, TentativeCall, Outcomes]] = []
        self.decisions: dict[Key, Binding | Refusal] = {}
        self.uses: dict[Key, FirstUse] = {}
        self.selection = Selection(self.unit, self.name, self.calls[0].start)

    @abstractmethod
    def forms(self, call: CallText) -> dict[str, Form]:
        """The forms to try. That named "free" looks the callee's name up at the site."""

    @abstractmethod
    def decide(self, uses: dict[Key, FirstUse], attribution: Attribution) -> list[Decision]:
        """One for each of `tentative calls`; None while it is open."""

    @abstractmethod
    def callee(self, call: CallText) -> str:
        """For `CalleeGoal`."""

    def choose_syntax(self, bindings: list[Binding]) -> CallSyntax | None:
        if not bindings:
            return CallSyntax("function")
        call = self.calls[0]
        is_natural = not call.is_in_signature
        takes_apart = not (call.starts_with_pack or (call.has_lambda and len(bindings) > 1))
        syntax = syntax_of(bindings, is_natural, takes_apart and not self.is_pointed_to)
        if syntax.shape != "natural" and any(binding.form == "variable" for binding in bindings):
            return CallSyntax("function", passes_this=syntax.passes_this, has_variable=True)
        return syntax

    def learn(self, findings: Findings, attribution: Attribution) -> None:
        slots = self._slots
        self.is_evaluated |= self.calls[0].number in findings.evaluated
        self._is_formed_early = any(call.number in findings.first_uses for call in self.calls)
        self.tentative_calls = [
            (call, tentative, dict(zip(slots, tentative.outcomes, strict=False)))
            for call in self.calls
            for tentative in findings.tentative_calls.get(call.number, ())
        ]
        if any(
            [
                *(call.learn(findings, attribution) for call in self.calls),
                self._learn_lookup(attribution),
            ]
        ):
            self._restart()
            return
        for call in self.calls[::-1]:
            self.uses |= findings.first_uses.get(call.number, {})
        decisions = self.decide(self.uses, attribution)
        decided = [
            (*t, d) for t, d in zip(self.tentative_calls, decisions, strict=True) if d is not None
        ]
        if decided and not any(
            tentative.is_instantiated for _, tentative, _ in self.tentative_calls
        ):
            self.decisions = {}
        self.decisions |= {tentative.key: decision for _, tentative, _, decision in decided}
        bindings = [each for each in self.decisions.values() if isinstance(each, Binding)]
        if self.decisions:
            self.syntax = self.choose_syntax(bindings)
        if self.syntax and self._needs_selection(self.syntax):
            self.selection.learn([self._entry(*each) for each in decided], self.uses, attribution)

    def _learn_lookup(self, attribution: Attribution) -> bool:
        """Notes what the callee's name stands for. True if that adds to the key."""
        call, before = self.calls[0], (self.finds, self._class_name)
        for slot in self.forms(call):  # ill-formed whatever the operands are
            problems = attribution.of(TentativeOwner(call.number, slot))
            if any(not names_generated_code(problem.message) for problem in problems):
                self._lost_slots.add(slot)
                if any(problem.is_a(Kind.NEEDS_AN_OBJECT) for problem in problems):
                    self.finds = "members"
        for _, tentative, outcomes in self.tentative_calls[:1]:
            if "free" in outcomes and outcomes["free"].finds != "functions":
                self.finds = outcomes["free"].finds
            if self.finds == "members" and tentative.is_instantiated:
                self._class_name = next((each.name for each in tentative.classes if each.name), "")
        return (self.finds, self._class_name) != before

    def _needs_selection(self, syntax: CallSyntax) -> bool:
        is_instantiated = any(tentative.is_instantiated for _, tentative, _ in self.tentative_calls)
        return syntax.shape != "natural" or is_instantiated or self.selection.lookup is not None

    def _entry(
        self,
        call: CallText,
        tentative: TentativeCall,
        outcomes: Outcomes,
        decision: Binding | Refusal,
    ) -> Entry:
        syntax = self.syntax
        assert syntax
        if isinstance(decision, Refusal):
            return Entry(tentative, outcomes, NoCall("other"), None)
        if syntax.shape == "natural":
            return Entry(
                tentative, outcomes, NoCall("other", decision.form), ValidityGoal(decision.form)
            )
        goal: Goal = CalleeGoal(
            decision.after_this() if syntax.passes_this else decision,
            syntax,
            self.callee(call),
            self.is_evaluated,
            not names_a_lambda_in(decision, call.start, call.end),
            self.is_pointed_to,
            not tentative.is_instantiated and not self.selection.lookup,
            written_arguments(tentative.key),
            tentative.classes,
        )
        return Entry(tentative, outcomes, decision.target, goal)

    def prune(self) -> bool:
        return self.selection.prune()

    def key(self, call: CallText) -> list[Piece]:
        parts = ["void", *call.key()]
        if self.finds == "variable" and call.name:
            parts += [", decltype((", Copy(call.name.start, call.name.end), "))"]
        return [*parts, f", {self._class_name}" if self._class_name else ""]

    def natural(self, call: CallText, form: str, quiet: bool) -> list[Piece]:
        return self.forms(call)["free" if form == "variable" else form](call.kept(quiet))

    def unresolved(self, call: CallText) -> list[Piece]:
        """For the probe, while there is no syntax."""
        return [PENDING]

    def _through(self, call: CallText, value: Sequence[Piece]) -> list[Piece]:
        if self.syntax and self.syntax.has_variable and call.name:
            return called([f"{RUNTIME}choose"], [value, [Copy(call.name.start, call.name.end)]])
        return [*value]

    def _lowered(self, call: CallText, quiet: bool) -> tuple[list[Piece], list[Piece]] | None:
        """The site's text, and a shorter one for copies of it."""
        syntax, value = self.syntax, self.selection.value(self.key(call))
        if syntax and syntax.shape == "natural":
            text = self.natural(call, syntax.form, quiet)
            return (["((void)", *value, ", ", *text, ")"] if value else text), text
        if syntax is None or value is None:
            return None
        text = syntax.written(self._through(call, value), call.kept(quiet), call.copied())
        return text, text

    def tried(self, call: CallText) -> dict[str, list[Piece]]:
        """The closures of the tentative calls, by slot."""
        forms = {s: f for s, f in self.forms(call).items() if s not in self._lost_slots}
        syntax, value = self.syntax, self.selection.value(["DeclcallKey..."])
        if syntax and value:
            forms["value"] = lambda _: [*value]
            if syntax.shape != "natural":
                forms["call"] = lambda each: syntax.written(self._through(call, value), each, each)
        splits = call.starts_with_pack
        return {s: call.closure(s, form, splits and s == "member") for s, form in forms.items()}

    def contribute(self, plan: Plan) -> None:
        if plan.is_probe or self.syntax or self.is_always_lowered:
            is_plain = self.syntax and self.syntax.shape == "natural" and not self.selection.lookup
            needs_headers = plan.is_probe or not is_plain or self.calls[0].arrow
            plan.need(HEADERS * needs_headers, 0)
            plan.need([Header("trial")] if plan.is_probe else [], 0)
        if self.syntax:
            self.selection.contribute(plan, self.calls[0].start)
        for call in self.calls:
            if rewrite := self._probe(call) if plan.is_probe else self._output(call, plan):
                plan.rewrites.append(rewrite)

    def _probe(self, call: CallText) -> Rewrite:
        probes, key, closures = Probes(call.number), self.key(call), self.tried(call)
        self._slots = list(closures)
        probes.observe(call.types())
        probes.first_use(key)
        probes.tried(
            call.types(observed=False), key, [p for each in closures.values() for p in each]
        )
        # The sites in the operands have reported, but for those in the body of a lambda.
        text, short = self._lowered(call, not call.has_lambda) or [self.unresolved(call)] * 2
        evaluation = self.calls[0].number
        pieces = probes.ahead_of([Owned((call.number, "value"), text)], evaluation)
        return Rewrite(call.start, call.end, pieces, marked(short, evaluation))

    def _output(self, call: CallText, plan: Plan) -> Rewrite | None:
        if lowered := self._lowered(call, False):
            return Rewrite(call.start, call.end, *lowered)
        if not self.is_always_lowered:
            return None
        # Nothing instantiates the site, so its key only has to stay dependent.
        Lookup(self.unit, self.name).declare(plan, self.calls[0].start)
        needs_closure = self._is_formed_early or not call.is_in_signature
        key = [*self.key(call), ", decltype([] {})" if needs_closure else ""]
        value = [f"{RUNTIME}answer<{self.name}, ", *key, ">::value"]
        return Rewrite(call.start, call.end, called(value, call.kept()))
