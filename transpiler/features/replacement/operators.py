"""An operator that is not one call as it is written: a fold, a comparison, a postfix operator.

It is left as it is unless the forwarder would show in some instantiation.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

from ...base.diagnostics import Diagnostic
from ...calls.text import CallText, called
from ...clang import messages
from ...clang.facts import Outcome, TentativeCall, TentativeOwner
from ...clang.findings import Direct, Findings, Key, NoCall, Observation, Surroundings
from ...clang.model import Array, Type
from ...engine.attribution import Attribution
from ...engine.generate import digest
from ...engine.probing import Probes, marked
from ...engine.reports import Reporter, as_note, instantiation_notes
from ...engine.search import Request, State
from ...engine.selection import Selection
from ...engine.site import Site, Verdict
from ...engine.unit import Unit
from ...rewrite.plan import RUNTIME, Copy, Keep, Owned, Owner, Piece, Rewrite
from ...syntax.nodes import Expansion, Node
from . import ReplacementFunctions
from .detours import DetourGoal, Operand, Step, marks_for, with_deferrals
from .fidelity import picked, reach_of, spellings

LIST = "::declcall_probe_list"
# These fix the order of their operands, which does not matter for a name that is only forwarded.
_SEQUENCED = re.compile(r"<<=?|>>=?|&&|\|\||,|->\*|[-+*/%^&|]?=")
_NAME_ALONE = re.compile(r"\w+|(?:::)?(?:std::forward|std::move|static_cast)(?:<.*>)?\(\w+\)")
Kind = Literal["left fold", "right fold", "comparison", "postfix"]


def closure(number: int, slot: str, count: int, text: Sequence[Piece]) -> list[Piece]:
    """A tentative call, after a comma. It has the types `Declcall0` and so on, and the key."""
    head = "".join(f", class Declcall{i}" for i in range(count))
    lists = "".join(f", {LIST}<Declcall{i}>*" for i in range(count))
    start = f"decltype([]<class... DeclcallKey{head}>({LIST}<DeclcallKey...>*{lists}, auto...)"
    alias = "denoted" if slot == "value" else "tried"
    pieces = [f"{start} constexpr -> void {{ using {alias} = decltype((", *text, ")); })"]
    return [", ", Owned(TentativeOwner(number, slot), pieces)]


def stand_in(index: int) -> str:
    return f"{RUNTIME}as<Declcall{index}>()"


class OperatorText(CallText):
    """The pack of a fold is an `Expansion` that spans only its pattern."""

    def __init__(
        self, unit: Unit, whole: Node, nodes: Sequence[Node], symbol: str, kind: Kind
    ) -> None:
        super().__init__(unit, whole, nodes, None, False)
        self.symbol, self.kind = symbol, kind

    def learn(self, findings: Findings, attribution: Attribution) -> bool:
        """A binary fold is taken for a left one until its right operand turns out to be no pack."""
        problems = attribution.of(Owner(self.number, "operand", 1))
        if self.kind == "left fold" and any(each.is_a(messages.Kind.NO_PACK) for each in problems):
            init, pack = self.nodes
            self.nodes = [Expansion(init.start, init.end, init), Node(pack.start, pack.end)]
            self.kind = "right fold"
            self.__dict__.pop("_parts", None)
            return True
        return super().learn(findings, attribution)

    @property
    def initial(self) -> int | None:
        """The index of a binary fold's operand that is no pack."""
        is_binary = "fold" in self.kind and len(self.nodes) == 2
        return int(self.kind == "right fold") if is_binary else None

    @property
    def allows_deferral(self) -> bool:
        """Whether all operands of a fold may be evaluated ahead of its operators."""
        packs = (self.text[n.start : n.end] for n in self.nodes if isinstance(n, Expansion))
        is_free = not _SEQUENCED.fullmatch(self.symbol)
        return any(is_free or _NAME_ALONE.fullmatch("".join(pack.split())) for pack in packs)

    def is_zero(self, index: int) -> bool:
        return "fold" not in self.kind and not self.is_typed(index)

    def type_of(self, index: int) -> list[Piece]:
        if self.is_zero(index):
            return ["int"]
        return ["decltype((", Copy(self.nodes[index].start, self.nodes[index].end), "))"]

    def formats(self) -> dict[str, str]:
        return (
            {"operator": f"{{0}}{self.symbol}"}
            if self.kind == "postfix"
            else spellings(self.symbol)
        )

    def places(self, number: int) -> tuple[int | None, int | None]:
        """Of the two operands of a step. The result of the step before has none."""
        last = len(self.nodes) - 1
        if self.kind == "left fold":
            return 0 if number == 1 else None, last
        if self.kind == "right fold":
            return 0, last if number == 1 else None
        return None if self.is_zero(0) else 0, None if self.is_zero(1) else 1


class _Instance(NamedTuple):
    """`outcomes` are those of any one of the steps."""

    tentative: TentativeCall
    outcomes: Mapping[str, Outcome]
    steps: list[Step]


class OperatorSite(Site[OperatorText]):
    feature = ReplacementFunctions.name
    noun = "operator"

    def __init__(self, unit: Unit, text: OperatorText, costly: set[Type], evaluation: int) -> None:
        """`costly` has the classes that are known not to move trivially.

        `evaluation` is the same number in each declaration of a template, as its probes must be.
        """
        name = f"0x{digest(self.feature, text.kind, text.identity)}"
        super().__init__(unit, [text], Selection(unit, name, early_site=text.start))
        self._costly = costly
        self._evaluation = evaluation
        self._slots: list[str] = []
        self._instances: dict[Key, _Instance] = {}
        self._goals: dict[Key, DetourGoal] = {}
        self._refusals: list[str] = []
        # The step that every instantiation has, if the site calls its target directly.
        self._direct: Step | None = None
        self._is_needed = False

    @property
    def is_lowered(self) -> bool:
        return self._is_needed

    @property
    def is_unanswered(self) -> bool:
        return False

    def observe(self, findings: Findings, attribution: Attribution) -> bool:
        text, self._instances = self.first, {}
        self.is_evaluated |= self._evaluation in findings.evaluated
        if text.learn(findings, attribution):
            self.selection = Selection(self.unit, self.selection.name, early_site=text.start)
            return False
        for tentative in findings.tentative_calls.get(text.number, ()):
            outcomes = dict(zip(self._slots, tentative.outcomes, strict=False))
            if len(outcomes) == len(self._slots):
                instance = _Instance(tentative, outcomes, [])
                steps = self._instances.setdefault(tentative.key, instance).steps
                steps += [step] if (step := self._step(tentative, outcomes)) not in steps else []
        return True

    def _step(self, tentative: TentativeCall, outcomes: Mapping[str, Outcome]) -> Step:
        text = self.first
        (left,), (right,), (number, *costly) = tentative.operands
        assert isinstance(number, Array)
        self._costly.update(costly)
        types = [None if text.is_zero(i) else of for i, of in enumerate((left, right))]
        first, second = map(Operand, text.places(number.size or 0), types)
        spelling = picked({slot: outcomes[slot] for slot in text.formats()})
        outcome = outcomes[spelling]
        reach = reach_of(outcome, "operator", types[::-1] if spelling == "reversed" else types)
        return Step(number.size or 0, (first, second), spelling, outcome.target, reach)

    def _differs(self, step: Step) -> bool:
        return step.reach is not None and (
            step.reach.difference(self._costly) is not None
            or not all(each.is_alike for each in step.reach.passings)
        )

    def requests(self, attribution: Attribution) -> list[Request] | None:
        text, self._refusals = self.first, []
        steps = [step for each in self._instances.values() for step in each.steps]
        # A comparison that is never rewritten is an ordinary call, which has a site of its own.
        if not self._is_needed and not any(
            self._differs(step) and (text.kind != "comparison" or step.spelling != "operator")
            for step in steps
        ):
            return None
        self._goals = {key: self._goal(each.steps) for key, each in self._instances.items()}
        shapes = {s.reach and (s.spelling, s.reach.skips, s.reach.is_member) for s in steps}
        self._direct = None
        is_plain = all(s.reach and not (s.reach.left_out or s.reach.base) for s in steps)
        if self._refusals and "fold" not in text.kind and len(shapes) == 1 and is_plain:
            self._direct, self._refusals = steps[0], []
            self._goals = {
                key: DetourGoal(self.selection.name, text.symbol, (*each.steps,), is_direct=True)
                for key, each in self._instances.items()
            }
        if text.is_in_signature:  # Each declaration of the template must keep the same text.
            self._refusals = [
                f"it is in the signature of a template, and {why}"
                for step in steps
                if self.is_evaluated and step.reach and (why := step.reach.complaint(self._costly))
            ]
            return None
        self._is_needed = self._is_needed or any(goal.steps for goal in self._goals.values())
        if not self._is_needed:
            return None
        return [
            Request(self._observation(self._instances[key]), goal)
            for key, goal in self._goals.items()
        ]

    def _goal(self, steps: Sequence[Step]) -> DetourGoal:
        name, symbol = self.selection.name, self.first.symbol
        if any(map(self._differs, steps)):
            if self.first.allows_deferral:
                steps = with_deferrals(sorted(steps, key=lambda each: each.number), self._costly)
            marks = marks_for(symbol, steps, self._costly, self.first.initial)
            if not isinstance(marks, str):
                return DetourGoal(name, symbol, tuple(steps), marks)
            complaints = (step.reach.complaint(self._costly) for step in steps if step.reach)
            self._refusals += [f"{marks}, and {why}" for why in complaints if why]
        return DetourGoal(name, symbol)

    def _observation(self, instance: _Instance) -> Observation:
        is_instantiated, key = instance.tentative.is_instantiated, instance.tentative.key
        outcomes = instance.outcomes if "value" in instance.outcomes else {}
        return Observation(
            NoCall("other"),
            is_instantiated,
            is_instantiated,
            Surroundings(),
            key,
            outcomes=outcomes,
        )

    def _key(self) -> list[Piece]:
        return ["void", *self.first.key()]

    def _text(self, quiet: bool) -> list[Piece]:
        text = self.first
        if not self._is_needed or not (value := self.selection.value(self._key())):
            return [Keep(text.start, text.end, quiet and self._is_needed)]
        if self._direct:
            return self._direct_text(self._direct, value, quiet)
        pieces: list[Piece] = []
        at = text.start
        places = {operand.place for goal in self._goals.values() for operand, _ in goal.marks}
        for index, node in enumerate(text.nodes):
            if index in places:
                marking = [f"({RUNTIME}marking<decltype(", *value, f"), {index}, "]
                pieces += [Keep(at, node.start), *marking, *text.type_of(index), ">(), "]
                pieces += [Keep(node.start, node.end, quiet), ")"]
                at = node.end
        return [*pieces, Keep(at, text.end)]

    def _direct_text(self, step: Step, value: Sequence[Piece], quiet: bool) -> list[Piece]:
        text, reach = self.first, step.reach
        assert reach
        operands: list[list[Piece]] = [*text.kept(quiet), ["0"]]
        left, right = operands[:2]
        if step.spelling == "reversed":
            left, right = [Copy(text.nodes[1].start, text.nodes[1].end, not quiet)], left
        if reach.skips:
            call = ["((void)(", *left, "), ", *called(value, [right]), ")"]
        elif reach.is_member:
            call = called(["((", *left, ").*", *value, ")"], [right])
        else:
            call = called(value, [left, right])
        before, _, after = step.finished(text.symbol, "\0").partition("\0")
        return [f"({before}", *call, f"{after})"]

    def probe(self, occurrence: OperatorText) -> Rewrite:
        text, probes, key = occurrence, Probes(occurrence.number), self._key()
        operands = ["0" if text.is_zero(i) else stand_in(i) for i in range(2)]
        # Clang rewrites a comparison only to an `==` whose result a plain call has deduced.
        forms: dict[str, Sequence[Piece]] = {
            slot: [form.format(*operands)] for slot, form in reversed(text.formats().items())
        }
        if self._is_needed and (value := self.selection.value(["DeclcallKey..."])):
            forms["value"] = value
        self._slots = list(forms)
        closures = [p for slot, form in forms.items() for p in closure(text.number, slot, 2, form)]
        lists = f"{LIST}<Declcall0>*, {LIST}<Declcall1>*"
        result = [f"decltype([]<class Declcall0, class Declcall1>({lists}) -> {LIST}<decltype(("]
        types: list[Piece] = []
        for index in range(len(text.nodes) if "fold" in text.kind else 2):
            is_pack = "fold" in text.kind and isinstance(text.nodes[index], Expansion)
            types += [", ", *text.type_of(index), "..." * is_pack]
        steps = [
            f"decltype(::declcall_probe_steps<{text.number}, {int(text.kind != 'right fold')}, ",
            *(f"{LIST}<", *key, f">, decltype([] {{}}), {LIST}<void", *closures, ">, "),
            *(*result, *forms["operator"], "))>* { return nullptr; })>::template of<"),
            *(*types[1:], ">())"),
        ]
        probes.observe(text.types())
        probes.first_use(key)
        probes.observe(steps)
        value = [Owned(Owner(text.number, "value"), self._text(not text.has_lambda))]
        quiet = marked(self._text(False), self._evaluation)
        return Rewrite(text.start, text.end, probes.ahead_of(value, self._evaluation), quiet)

    def output(self, occurrence: OperatorText) -> Rewrite:
        return Rewrite(occurrence.start, occurrence.end, self._text(False))

    def errors(self, attribution: Attribution, reporter: Reporter) -> Iterator[Diagnostic]:
        start, what = self.first.start, "fold" if "fold" in self.first.kind else "operator"
        for why in self._refusals[:1]:
            yield reporter.error(start, f"cannot lower this {what}: {why}")
        if self._is_needed and self.state is State.REFUSED:
            message = f"cannot lower this {what}: C++23 has no way to reach its target from here"
            yield reporter.error(start, message)

    def doubts(self, attribution: Attribution, reporter: Reporter) -> Iterator[Diagnostic]:
        problems = attribution.of(Owner(self.first.number, "value")) if self._is_needed else []
        for problem in problems[:1]:
            message = "the target of this replaced operator cannot take these operands"
            notes = [*as_note(problem, self.first.start), *instantiation_notes(problem)]
            yield reporter.error(self.first.start, message, notes)

    def verdicts(self) -> Iterator[Verdict]:
        for key, goal in self._goals.items():
            shown = key if self._instances[key].tentative.is_instantiated else None
            functions = dict.fromkeys(step.reach.function for step in goal.steps if step.reach)
            yield from (Verdict(shown, Direct(function), "target") for function in functions)
