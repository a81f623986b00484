"""A call that may go elsewhere than standard C++ would take it. A feature says where."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple, TypeVar

from ..base.diagnostics import Diagnostic
from ..clang.facts import Outcome, TentativeCall, TentativeOwner
from ..clang.findings import Direct, Findings, Key, NoCall, Observation, Surroundings, Target
from ..clang.messages import Kind, names_generated_code
from ..engine.attribution import Attribution
from ..engine.generate import digest
from ..engine.keys import written_arguments
from ..engine.probing import PENDING, Probes, marked
from ..engine.reports import Reporter
from ..engine.search import Request
from ..engine.selection import Selection
from ..engine.site import SUBSTITUTION_FAILURE, Site, Verdict
from ..engine.unit import Unit
from ..pointers.goal import PointerGoal
from ..rewrite.plan import RUNTIME, Copy, Owned, Owner, Piece, Rewrite
from . import errors
from .bindings import Binding, Refusal, names_a_lambda_in
from .branch_goal import BranchGoal
from .branches import (
    STATIC,
    Branch,
    Setting,
    branch_of,
    by_class,
    conditional,
    needs_sequence,
    static_call,
)
from .goals import CalleeGoal, ValidityGoal
from .syntax import CallSyntax, adapted_syntax, exact_syntax, natural_syntax
from .text import CallText, Form, Operands, called

Outcomes = Mapping[str, Outcome]
# None while it is open.
Decision = Binding | Refusal | None
_T = TypeVar("_T", bound=CallText)


class Instance(NamedTuple):
    """One occurrence in one instantiation, with what each tentative form of it came to."""

    call: CallText
    tentative: TentativeCall
    outcomes: Outcomes

    def typed(self, decision: Binding | Refusal) -> Binding | Refusal:
        """With the type of the call."""
        if not isinstance(decision, Binding) or decision.result:
            return decision
        outcome = self.outcomes.get("free" if decision.form == "variable" else decision.form)
        return replace(decision, result=outcome.result if outcome else None)

    def observation(self, target: Target) -> Observation:
        tentative = self.tentative
        is_instantiated, key = tentative.is_instantiated, tentative.key
        return Observation(
            target, is_instantiated, is_instantiated, Surroundings(), key, outcomes=self.outcomes
        )


class _Lowered(NamedTuple):
    """`quiet` is a shorter text that means the same, for copies of the site."""

    pieces: list[Piece]
    quiet: list[Piece]


def grouped(calls: Sequence[_T]) -> list[list[_T]]:
    """Calls that may be one call in several declarations of a template, and the rest alone."""
    groups: dict[object, list[_T]] = {}
    for call in calls:
        identity = (call.shape, call.home) if call.is_in_signature else call.number
        groups.setdefault(identity, []).append(call)
    return list(groups.values())


class CallSite(Site[CallText]):
    noun = "call"
    # Whether the call's own text is no C++23, and so has to go even if nothing instantiates it.
    is_always_lowered = True

    def __init__(self, unit: Unit, calls: Sequence[CallText], is_pointed_to: bool) -> None:
        """`is_pointed_to`: the call is the operand of a `declcall`."""
        name = f"0x{digest(self.feature, calls[0].identity)}"
        super().__init__(unit, calls, Selection(unit, name))
        self.is_pointed_to = is_pointed_to
        # What the name of the callee stands for, and the class whose members those are.
        self.finds = "functions"
        self._class_name = ""
        self._slots: list[str] = []
        self._lost_slots: set[str] = set()
        # Whether some instantiation could not be given its branches.
        self._avoids_branches = False
        self._is_brief, self._may_be_brief, self._holds_object = False, True, False
        self.restart()

    def restart(self) -> None:
        """What is known by key is void when the key changes."""
        self.syntax: CallSyntax | None = None
        self.instances: list[Instance] = []
        self.decisions: dict[Key, Binding | Refusal] = {}
        self.first_uses = {}
        self.selection = Selection(self.unit, self.selection.name, early_site=self.first.start)

    @property
    def is_lowered(self) -> bool:
        return self.syntax is not None or self.is_always_lowered

    @property
    def is_unanswered(self) -> bool:
        return self._lowered(self.first, False) is None

    @abstractmethod
    def forms(self, call: CallText) -> dict[str, Form]:
        """The forms to try. That named "free" looks the callee's name up at the site."""

    @abstractmethod
    def decide(self, attribution: Attribution) -> list[Decision]:
        """One for each of `instances`."""

    @abstractmethod
    def callee(self, call: CallText) -> str:
        """For `CalleeGoal`."""

    def function_name(self, call: CallText) -> str:
        """The name of a member that the call's syntax would reach."""
        return self.callee(call)

    def choose_syntax(self, bindings: list[Binding]) -> CallSyntax | None:
        if not bindings:
            return CallSyntax("function")
        call = self.first
        if not call.is_in_signature and (natural := natural_syntax(bindings)):
            return natural
        # A signature is mangled, so its text is the same whatever the unit instantiates.
        takes_apart = not (call.starts_with_pack or self.is_pointed_to or call.is_in_signature)
        self._is_brief = False
        exact = exact_syntax(bindings, self._setting) if takes_apart else None
        if exact and len(exact.branches) > 1 and call.follows_a_call and self._may_be_brief:
            brief = exact_syntax(bindings, self._setting._replace(is_brief=True))
            exact, self._is_brief = brief or exact, brief is not None
        if exact and not (exact.shape == "branches" and self._avoids_branches):
            return exact
        return adapted_syntax(bindings, takes_apart)

    @property
    def _setting(self) -> Setting:
        return Setting(self.first, self.finds, self._is_brief, self._holds_object)

    def observe(self, findings: Findings, attribution: Attribution) -> bool:
        self.instances = [
            Instance(call, tentative, dict(zip(self._slots, tentative.outcomes, strict=False)))
            for call in self.occurrences
            for tentative in findings.tentative_calls.get(call.number, ())
        ]
        changes = [call.learn(findings, attribution) for call in self.occurrences]
        if self._learn_lookup(attribution) or any(changes):
            self.restart()
            return False
        return True

    def _learn_lookup(self, attribution: Attribution) -> bool:
        """Notes what the callee's name stands for. True if that adds to the key."""
        before = (self.finds, self._class_name)
        for slot in self.forms(self.first):  # A form may be ill-formed whatever the operands are.
            problems = attribution.of(TentativeOwner(self.first.number, slot))
            if any(not names_generated_code(problem.message) for problem in problems):
                self._lost_slots.add(slot)
                if any(problem.is_a(Kind.NEEDS_AN_OBJECT) for problem in problems):
                    self.finds = "members"
        for _, tentative, outcomes in self.instances[:1]:
            if "free" in outcomes and outcomes["free"].finds != "functions":
                self.finds = outcomes["free"].finds
            if self.finds == "members" and tentative.is_instantiated:
                self._class_name = next((each.name for each in tentative.classes if each.name), "")
        return (self.finds, self._class_name) != before

    def learn(self, findings: Findings, attribution: Attribution) -> None:
        super().learn(findings, attribution)
        if self.syntax and self.syntax.shape == "branches" and errors.has_failed(self, attribution):
            if self._is_brief:
                self._may_be_brief = False
            elif any(each.kind == "in sequence" for each in self.syntax.branches):
                self._holds_object = True
            else:
                self._avoids_branches = True
            self.restart()
            attribution.rejections += 1

    def requests(self, attribution: Attribution) -> list[Request] | None:
        pairs = zip(self.instances, self.decide(attribution), strict=True)
        decided = [(each, each.typed(decision)) for each, decision in pairs if decision is not None]
        is_instantiated = any(each.tentative.is_instantiated for each in self.instances)
        if decided and not is_instantiated:
            self.decisions = {}
        self.decisions |= {instance.tentative.key: decision for instance, decision in decided}
        if self.decisions:
            bindings = [each for each in self.decisions.values() if isinstance(each, Binding)]
            self.syntax = self.choose_syntax(bindings)
        syntax = self.syntax
        if syntax and (syntax.shape != "natural" or is_instantiated or self.selection.lookup):
            return [self._request(instance, decision, syntax) for instance, decision in decided]
        return None

    def _request(
        self, instance: Instance, decision: Binding | Refusal, syntax: CallSyntax
    ) -> Request:
        call, tentative, _ = instance
        if isinstance(decision, Refusal):
            return Request(instance.observation(NoCall("other")), None)
        if syntax.shape == "natural":
            observation = instance.observation(NoCall("other", decision.form))
            return Request(observation, ValidityGoal(decision.form))
        in_place = not tentative.is_instantiated and not self.selection.lookup
        if syntax.shape == "branches":
            branching = self._branch_goal(instance, decision, syntax, in_place)
            return Request(instance.observation(decision.target), branching)
        goal = CalleeGoal(
            decision.after_this() if syntax.passes_this else decision,
            syntax,
            self.callee(call),
            self.is_evaluated,
            not names_a_lambda_in(decision, call.start, call.end),
            self.is_pointed_to,
            in_place,
            written_arguments(tentative.key),
            needs_sequence(decision, self._setting),
            tentative.classes,
        )
        return Request(instance.observation(decision.target), goal)

    def _branch_goal(
        self, instance: Instance, binding: Binding, syntax: CallSyntax, in_place: bool
    ) -> BranchGoal:
        call, tentative, _ = instance
        branch, pointer = branch_of(binding, self._setting), None
        assert branch
        if branch.needs_pointer and isinstance(binding.target, Direct):
            written = written_arguments(tentative.key)
            pointer = PointerGoal(
                binding.target, self.is_evaluated, False, in_place, tentative.classes, written
            )
        return BranchGoal(
            binding,
            syntax.branches,
            syntax.branches.index(branch),
            self.function_name(call),
            call.name is not None and call.name.template_arguments is not None,
            (call.start, call.end),
            pointer,
            tentative.key[-1] if self.finds == "variable" else None,
            tentative.classes,
        )

    def key(self, call: CallText) -> list[Piece]:
        parts = ["void", *call.key()]
        if self.finds == "variable" and call.name:
            parts += [", decltype((", Copy(call.name.start, call.name.end), "))"]
        return [*parts, f", {self._class_name}"] if self._class_name else parts

    def natural(self, call: CallText, form: str, quiet: bool) -> list[Piece]:
        return self.forms(call)["free" if form == "variable" else form](call.kept(quiet))

    def unresolved(self, call: CallText) -> list[Piece]:
        """For the probe, while the syntax of the call is not chosen."""
        return [PENDING]

    def _through(
        self, call: CallText, value: Sequence[Piece], kept: Operands, copies: Operands
    ) -> list[Piece]:
        """The call by way of its constant. A second branch has the `copies` of the operands."""
        syntax = self.syntax
        assert syntax
        if syntax.shape == "branches":
            write = partial(self._branch, call)
            return conditional(self.selection.name, syntax.branches, value, kept, copies, write)
        if syntax.has_variable and call.name:
            value = called([f"{RUNTIME}choose"], [value, [Copy(call.name.start, call.name.end)]])
        return syntax.written(value, kept)

    def _branch(
        self, call: CallText, branch: Branch, cast: Sequence[Piece], operands: Operands
    ) -> list[Piece]:
        if branch.kind == "variable" and call.name:
            return called(called(cast, [[Copy(call.name.start, call.name.end)]]), operands)
        if branch.form == STATIC:
            return static_call(cast, call.member_name(), operands)
        first = called(cast, operands[:1])
        if branch.needs_this:
            return called([*first, ".", *call.member_name()], operands[1:])
        return self.forms(call)[branch.form]([first, *operands[1:]])

    def _lowered(self, call: CallText, quiet: bool) -> _Lowered | None:
        syntax, value = self.syntax, self.selection.value(self.key(call))
        if syntax and syntax.shape == "natural":
            text = self.natural(call, syntax.form, quiet)
            return _Lowered(["((void)", *value, ", ", *text, ")"] if value else text, text)
        if syntax is None or value is None:
            return None
        text = self._through(call, value, call.kept(quiet), call.copied())
        if self._bypasses_variable and call.name:  # The compiler would warn that it is unused.
            text = ["((void)", Copy(call.name.start, call.name.end), ", ", *text, ")"]
        return _Lowered(text, text)

    @property
    def _bypasses_variable(self) -> bool:
        """Whether the callee is a variable, and the call goes straight to its function."""
        if self.finds != "variable" or self.is_pointed_to or self.first.is_in_signature:
            return False
        return any(isinstance(d, Binding) and d.form == "free" for d in self.decisions.values())

    def tried(self, call: CallText) -> dict[str, list[Piece]]:
        """The closures of the tentative calls, by slot."""
        forms = {s: f for s, f in self.forms(call).items() if s not in self._lost_slots}
        syntax, value = self.syntax, self.selection.value(["DeclcallKey..."])
        if syntax and value:
            forms["value"] = lambda _: [*value]
            if syntax.shape != "natural":
                forms["call"] = lambda each: self._through(call, value, each, each)
            if any(branch.form == STATIC for branch in syntax.branches):
                forms[STATIC] = partial(by_class, call.member_name())
        splits = call.starts_with_pack
        return {s: call.closure(s, form, splits and s == "member") for s, form in forms.items()}

    def probe(self, occurrence: CallText) -> Rewrite:
        call = occurrence
        probes, key, closures = Probes(call.number), self.key(call), self.tried(call)
        self._slots = list(closures)
        probes.observe(call.types())
        probes.first_use(key)
        pieces = [piece for each in closures.values() for piece in each]
        probes.tried(call.types(observed=False), key, pieces)
        # The sites in the operands have reported, but for those in the body of a lambda.
        text, quiet = self._lowered(call, not call.has_lambda) or [self.unresolved(call)] * 2
        evaluation = self.first.number
        pieces = probes.ahead_of([Owned(Owner(call.number, "value"), text)], evaluation)
        return Rewrite(call.start, call.end, pieces, marked(quiet, evaluation))

    def output(self, occurrence: CallText) -> Rewrite:
        call = occurrence
        if lowered := self._lowered(call, False):
            return Rewrite(call.start, call.end, *lowered)
        if not self.is_always_lowered:
            return Rewrite(call.start, call.end, self.unresolved(call))
        # Nothing instantiates the site, so its key only has to stay dependent.
        key = self.key(call)
        if self.is_formed_early or not call.is_in_signature:
            key.append(", decltype([] {})")
        value = [f"{RUNTIME}answer<{self.selection.name}, ", *key, ">::value"]
        return Rewrite(call.start, call.end, called(value, call.kept()))

    def errors(self, attribution: Attribution, reporter: Reporter) -> Iterator[Diagnostic]:
        return errors.errors(self, attribution, reporter)

    def doubts(self, attribution: Attribution, reporter: Reporter) -> Iterator[Diagnostic]:
        return errors.doubts(self, attribution, reporter)

    def verdicts(self) -> Iterator[Verdict]:
        seen = ((each.tentative.key, each.tentative.is_instantiated) for each in self.instances)
        for key, is_instantiated in dict.fromkeys(seen):
            binding, shown = self.decisions.get(key), key if is_instantiated else None
            if isinstance(binding, Binding):
                target = binding.target if isinstance(binding.target, Direct) else NoCall("other")
                yield Verdict(shown, target, self._strategy(key, binding))
            else:
                yield Verdict(shown, NoCall("other"), SUBSTITUTION_FAILURE)

    def _strategy(self, key: Key, binding: Binding) -> str:
        search = self.selection.search_for(key)
        expression = search.expression if search else None
        if expression is None or self.syntax is None or self.syntax.shape == "natural":
            return f"{binding.form} call"
        return f"look-up, {expression.strategy}" if self.selection.lookup else expression.strategy
