"""Works a call toward its lowering, pass by pass. An extension says which function it reaches.

A call in a function template's signature recurs in each declaration of it. All must be lowered
alike, though clang instantiates only one, so they share a router.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import TypeVar

from ..clang.facts import Outcome, Trial, Tried
from ..clang.findings import Findings, FirstUse, Key, NoCall
from ..clang.messages import Kind, names_generated_code
from ..engine.attribution import Blame
from ..engine.generate import digest
from ..engine.goals import Task, Unit
from ..engine.keys import written_arguments
from ..engine.lookup import Lookup
from ..engine.probing import PENDING, Probes, marked
from ..engine.selection import Choice, Entry
from ..rewrite.plan import RUNTIME, Copy, Header, Owned, Piece, Plan, Rewrite
from .bindings import Mode, Refusal, Route, mode_of, names_a_lambda_in
from .goals import HEADERS, Guard, Reach
from .text import CallText, Form, called

Outcomes = Mapping[str, Outcome]
Decision = Route | Refusal | None
_T = TypeVar("_T", bound=CallText)


def grouped(calls: Sequence[_T]) -> list[list[_T]]:
    """Calls that may be one call in several declarations of a template, and the rest alone."""
    groups: dict[object, list[_T]] = {}
    for call in calls:
        groups.setdefault(call.shape if call.is_in_signature else call.number, []).append(call)
    return list(groups.values())


class Router(ABC):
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
        self.mode: Mode | None = None
        self.trials: list[tuple[CallText, Trial, Outcomes]] = []
        self.decisions: dict[Key, Route | Refusal] = {}
        self.uses: dict[Key, FirstUse] = {}
        self.choice = Choice(self.unit, self.name, self.calls[0].start)

    @abstractmethod
    def forms(self, call: CallText) -> dict[str, Form]:
        """The forms to try. That named "free" looks the callee's name up at the site."""

    @abstractmethod
    def decide(self, uses: dict[Key, FirstUse], blame: Blame) -> list[Decision]:
        """One for each of `trials`; None while it is open."""

    @abstractmethod
    def callee(self, call: CallText) -> str:
        """For `Reach`."""

    def choose_mode(self, routes: list[Route]) -> Mode | None:
        if not routes:
            return Mode("function")
        call = self.calls[0]
        is_natural = not call.is_in_signature
        takes_apart = not (call.starts_with_pack or (call.has_lambda and len(routes) > 1))
        mode = mode_of(routes, is_natural, takes_apart and not self.is_pointed_to)
        if mode.shape != "natural" and any(route.form == "variable" for route in routes):
            return Mode("function", passes_this=mode.passes_this, has_variable=True)
        return mode

    def learn(self, findings: Findings, blame: Blame) -> None:
        slots = self._slots
        self.is_evaluated |= self.calls[0].number in findings.evaluated
        self._is_formed_early = any(call.number in findings.first_uses for call in self.calls)
        self.trials = [
            (call, trial, dict(zip(slots, trial.outcomes, strict=False)))
            for call in self.calls
            for trial in findings.trials.get(call.number, ())
        ]
        if any([*(call.learn(findings, blame) for call in self.calls), self._learn_lookup(blame)]):
            self._restart()
            return
        for call in self.calls[::-1]:
            self.uses |= findings.first_uses.get(call.number, {})
        decisions = self.decide(self.uses, blame)
        decided = [(*t, d) for t, d in zip(self.trials, decisions, strict=True) if d is not None]
        if decided and not any(trial.is_instantiated for _, trial, _ in self.trials):
            self.decisions = {}
        self.decisions |= {trial.key: decision for _, trial, _, decision in decided}
        routes = [each for each in self.decisions.values() if isinstance(each, Route)]
        if self.decisions:
            self.mode = self.choose_mode(routes)
        if self.mode and self._needs_choice(self.mode):
            self.choice.learn([self._entry(*each) for each in decided], self.uses, blame)

    def _learn_lookup(self, blame: Blame) -> bool:
        """Notes what the callee's name stands for. True if that adds to the key."""
        call, before = self.calls[0], (self.finds, self._class_name)
        for slot in self.forms(call):  # ill-formed whatever the operands are
            problems = blame.of(Tried(call.number, slot))
            if any(not names_generated_code(problem.message) for problem in problems):
                self._lost_slots.add(slot)
                if any(problem.is_a(Kind.NEEDS_AN_OBJECT) for problem in problems):
                    self.finds = "members"
        for _, trial, outcomes in self.trials[:1]:
            if "free" in outcomes and outcomes["free"].finds != "functions":
                self.finds = outcomes["free"].finds
            if self.finds == "members" and trial.is_instantiated:
                self._class_name = next((each.name for each in trial.classes if each.name), "")
        return (self.finds, self._class_name) != before

    def _needs_choice(self, mode: Mode) -> bool:
        is_instantiated = any(trial.is_instantiated for _, trial, _ in self.trials)
        return mode.shape != "natural" or is_instantiated or self.choice.lookup is not None

    def _entry(
        self, call: CallText, trial: Trial, outcomes: Outcomes, decision: Route | Refusal
    ) -> Entry:
        mode = self.mode
        assert mode
        if isinstance(decision, Refusal):
            return Entry(trial, outcomes, NoCall("other"), None)
        if mode.shape == "natural":
            return Entry(trial, outcomes, NoCall("other", decision.form), Guard(decision.form))
        task: Task = Reach(
            decision.after_this() if mode.passes_this else decision,
            mode,
            self.callee(call),
            self.is_evaluated,
            not names_a_lambda_in(decision, call.start, call.end),
            self.is_pointed_to,
            not trial.is_instantiated and not self.choice.lookup,
            written_arguments(trial.key),
            trial.classes,
        )
        return Entry(trial, outcomes, decision.target, task)

    def prune(self) -> bool:
        return self.choice.prune()

    def key(self, call: CallText) -> list[Piece]:
        parts = ["void", *call.key()]
        if self.finds == "variable" and call.name:
            parts += [", decltype((", Copy(call.name.start, call.name.end), "))"]
        return [*parts, f", {self._class_name}" * bool(self._class_name)]

    def natural(self, call: CallText, form: str, quiet: bool) -> list[Piece]:
        return self.forms(call)["free" if form == "variable" else form](call.kept(quiet))

    def unresolved(self, call: CallText) -> list[Piece]:
        """For the probe, while there is no mode."""
        return [PENDING]

    def _through(self, call: CallText, value: Sequence[Piece]) -> list[Piece]:
        if self.mode and self.mode.has_variable and call.name:
            return called([f"{RUNTIME}choose"], [value, [Copy(call.name.start, call.name.end)]])
        return [*value]

    def _lowered(self, call: CallText, quiet: bool) -> tuple[list[Piece], list[Piece]] | None:
        """The site's text, and a shorter one for copies of it."""
        mode, value = self.mode, self.choice.value(self.key(call))
        if mode and mode.shape == "natural":
            text = self.natural(call, mode.form, quiet)
            return (["((void)", *value, ", ", *text, ")"] if value else text), text
        if mode is None or value is None:
            return None
        text = mode.written(self._through(call, value), call.kept(quiet), call.copied())
        return text, text

    def tried(self, call: CallText) -> dict[str, list[Piece]]:
        """The closures of the trials, by slot."""
        forms = {s: f for s, f in self.forms(call).items() if s not in self._lost_slots}
        mode, value = self.mode, self.choice.value(["DeclcallKey..."])
        if mode and value:
            forms["value"] = lambda _: [*value]
            if mode.shape != "natural":
                forms["call"] = lambda each: mode.written(self._through(call, value), each, each)
        splits = call.starts_with_pack
        return {s: call.closure(s, form, splits and s == "member") for s, form in forms.items()}

    def contribute(self, plan: Plan) -> None:
        if plan.is_probe or self.mode or self.is_always_lowered:
            is_plain = self.mode and self.mode.shape == "natural" and not self.choice.lookup
            needs_headers = plan.is_probe or not is_plain or self.calls[0].arrow
            plan.need(HEADERS * needs_headers, 0)
            plan.need([Header("trial")] * plan.is_probe, 0)
        if self.mode:
            self.choice.contribute(plan, self.calls[0].start)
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
        key = [*self.key(call), ", decltype([] {})" * needs_closure]
        value = [f"{RUNTIME}answer<{self.name}, ", *key, ">::value"]
        return Rewrite(call.start, call.end, called(value, call.kept()))
