"""What all kinds of replacement function share: the target, and what the probe tells of it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import NamedTuple

from ...base.diagnostics import Diagnostic
from ...base.results import Resolution
from ...clang.findings import Findings, Place
from ...clang.messages import Kind
from ...clang.model import Named, Value, label_of
from ...clang.redirections import ALIAS
from ...engine.attribution import Attribution
from ...engine.generate import digest
from ...engine.probing import Probes
from ...engine.reports import Reporter, instantiation_notes
from ...engine.spelling import describe
from ...engine.unit import Unit
from ...rewrite.plan import RUNTIME, Owned, Owner, Piece, Plan, Rewrite
from ...syntax.lexer import readable
from . import ReplacementFunctions
from .head import Parts, Take

_BARE_MEMBER = (Kind.NEEDS_A_QUALIFIER, Kind.NEEDS_AN_OBJECT, Kind.UNRESOLVED_OVERLOAD)


class Report(NamedTuple):
    """What is known of a replacement function that is not in any template."""

    holder: Named
    is_noexcept: bool
    is_literal: bool

    @property
    def is_null(self) -> bool:
        return self.holder.name == "null_target"


class Declaration(ABC):
    strategy: str

    def __init__(self, unit: Unit, parts: Parts) -> None:
        self.unit = unit
        self.parts = parts
        self.tokens = parts.tokens
        self.number = next(unit.numbers)
        self.owner = Owner(self.number, "declaration")
        self.digest = digest(unit.expanded.stable_position(parts.start), parts.name)
        self.report: Report | None = None
        self._bare_members: set[int] = set()

    @abstractmethod
    def rewrites(self, plan: Plan) -> Iterator[Rewrite]: ...

    def contribute(self, plan: Plan) -> None:
        plan.rewrites += self.rewrites(plan)
        for index in sorted(self._bare_members):
            first = self.tokens.name_start(index)
            added = "&" if self.tokens.word(first - 1) != "&" else ""
            added += f"{self.parts.declared.enclosing}::" if first == index else ""
            start, end = self.tokens.span(first, first + 1)
            plan.rewrites.append(Rewrite(start, end, [added + self.tokens.word(first)]))

    def bound(self, take: Take) -> list[Piece]:
        """Statements that put the target where `holder` finds it."""
        target = self.parts.take(take, self.parts.target)
        statement = [f"constexpr auto declcall_value = {RUNTIME}as_target(", *target, "); "]
        getter = "static constexpr auto get() noexcept { return declcall_value; }"
        box = f"struct declcall_box {{ {getter} }}; "
        return [Owned(Owner(self.number, "target"), statement), box]

    def holder(self, plan: Plan) -> str:
        """A function whose result type holds the target. It takes the default arguments."""
        label = (
            ", ::declcall_probe_label<::declcall_probe_box{declcall_value}>"
            if plan.is_probe
            else ""
        )
        return f"{RUNTIME}holder<declcall_box{label}>"

    def reporting(self, plan: Plan) -> list[Piece]:
        """A statement for a body that has declared the holder."""
        parts = self.parts
        if not plan.is_probe or "templated" in parts.facts:
            return []
        call = parts.forwarding_call(ALIAS)
        types = [f"decltype({each.name})" for each in parts.parameters] + [f"decltype({call})"]
        is_literal = " && ".join(f"__is_literal_type({each})" for each in types)
        facts = (
            f", {RUNTIME}value_argument<({each})>" for each in (f"noexcept({call})", is_literal)
        )
        probes = Probes(self.number)
        probes.first_use([f"typename {ALIAS}::self", *facts])
        return [*probes.as_type(), "(); "]

    def learn(self, findings: Findings, attribution: Attribution) -> None:
        for holder, *facts in findings.first_uses.get(self.number, ()):
            assert isinstance(holder, Named)
            holds = (isinstance(f, Named) and f.arguments == (Value("true"),) for f in facts)
            self.report = Report(holder, *holds)
        for problem in (
            attribution.of(Owner(self.number, "target")) if self.parts.declared.enclosing else ()
        ):
            if problem.is_a(*_BARE_MEMBER) and not problem.place.is_generated:
                self._note_bare_member(self.tokens.index_at(problem.place.offset or 0))

    def _note_bare_member(self, index: int) -> None:
        """The paper writes a member's address without its class, and without the `&`."""
        tokens = self.tokens
        index += tokens.word(index) == "&"
        while tokens.word(index + 1) == "::":
            index += 2
        is_call = tokens.word(index + 1) == "(" or tokens.word(index - 1) in (".", "->")
        if index in self.parts.target and tokens.is_name(index) and not is_call:
            self._bare_members.add(index)

    @property
    def name_offset(self) -> int:
        return self.tokens[self.parts.head.name.start].start

    def is_declared_at(self, place: Place) -> bool:
        return place.offset == self.name_offset

    def errors(self, attribution: Attribution, reporter: Reporter) -> Iterator[Diagnostic]:
        problems = attribution.of(Owner(self.number, "target"))
        for problem in {tuple(instantiation_notes(p)): p for p in problems[::-1]}.values():
            message = f"the target of '{self.parts.name}' is not a constant pointer to a function"
            notes = problem.notes
            if any(note.is_a(Kind.NOT_DEDUCED) for note in notes):
                message += ": its name is overloaded; pick one function, as with declcall"
            if not problem.is_a(Kind.NO_TARGET):
                message += f": {problem.message}"
            yield reporter.error(self.name_offset, message, notes)

    def doubts(self, attribution: Attribution, reporter: Reporter) -> Iterator[Diagnostic]:
        for problem in attribution.of(self.owner)[:1]:
            message = f"cannot lower this replacement function: {problem.message}"
            yield reporter.error(self.name_offset, message, problem.notes)

    def resolution(self, reporter: Reporter) -> Resolution:
        parts, target, of = self.parts, None, None
        if self.report:
            pointer, target = (self.report.holder.arguments or ())[0], label_of(self.report.holder)
            of = None if isinstance(pointer, Value) else readable(describe(pointer))
        return Resolution(
            reporter.origins.location(self.name_offset),
            ReplacementFunctions.name,
            readable(parts.text(range(parts.head.name.start, parts.head.semicolon))),
            target and readable(target).removeprefix("&"),
            None,
            of,
            self.strategy,
        )
