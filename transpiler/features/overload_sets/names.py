"""Finds the overloaded names that are deduced from, and gives each its set.

Only a name at which clang reports an error is touched, so valid C++23 keeps its meaning.
"""

from __future__ import annotations

import re

from ...clang.findings import Findings
from ...clang.messages import Kind, is_of_kind
from ...clang.model import Function
from ...engine.unit import Unit
from ...rewrite.plan import Plan
from .deduction import NOTHING, Deduction
from .forwarded import may_be_replaced
from .rivals import RivalFinder
from .syntax import BareName, bare_name_at, bare_names_near, default_arguments
from .types import FunctionSet, MemberSet


class Names:
    def __init__(self, unit: Unit) -> None:
        self._unit = unit
        self._rivals = RivalFinder(unit.expanded)
        self._considered: set[BareName] = set()
        self.asked: list[Deduction] = []
        self._to_ask_alone: list[Deduction] = []
        self.deductions: list[Deduction] = []
        # Each hoisted set with the number of its check, and those that failed it.
        self._checks: dict[str, tuple[int, FunctionSet]] = {}
        self._unhoistable: set[str] = set()
        self.watchers: dict[str, int | None] = {}

    def set_of(self, deduction: Deduction) -> FunctionSet | MemberSet | None:
        """A class template has one instance for a name: that for the set at its first use."""
        own = deduction.set
        if not isinstance(own, FunctionSet):
            return own
        alike = (each for each in self.deductions if each.instance == deduction.instance)
        firsts = (each.set for each in alike if each.is_for_a_class)
        for other in firsts if deduction.is_for_a_class else ():
            is_hoisted = isinstance(other, FunctionSet) and other.id not in self._unhoistable
            if is_hoisted and own.has_the_name_of(other):
                return other
        return None if own.id in self._unhoistable else own

    def first_use(self, functions: FunctionSet) -> int:
        return min(each.start for each in self.deductions if self.set_of(each) == functions)

    def can_name(self, functions: FunctionSet, offset: int) -> bool:
        """A template that gets a set may stand ahead of the set's functions."""
        outline = self._unit.expanded.outline
        start = outline.before(offset).offset
        is_declared = outline.before(self.first_use(functions)).offset <= start
        return is_declared or functions.overloads.latest < start

    def called_by_name(self, label: str) -> FunctionSet | MemberSet | None:
        """The set, unless it is made of lambdas or is called with the syntax of an operator."""
        sets = map(self.set_of, self.deductions)
        found = next((each for each in sets if each and each.id == label), None)
        is_infix = isinstance(found, FunctionSet) and found.symbol and found.is_unqualified
        return None if is_infix else found

    def precedes(self, label: str, function: Function) -> bool:
        """Whether each point of deduction of the set is ahead of the function's declaration.

        That of a name in a template is a point of instantiation, which may be anywhere.
        """
        expanded, at = self._unit.expanded, function.declared_at
        starts = [e.start for e in self.deductions if (of := self.set_of(e)) and of.id == label]
        is_later = isinstance(at, int) and all(
            expanded.outline.after(s).offset <= at for s in starts
        )
        return is_later and not any(map(self._rivals.is_templated, starts))

    def declare(self, plan: Plan, functions: FunctionSet, at: int) -> None:
        if functions.id not in self._checks:
            self._checks[functions.id] = next(self._unit.numbers), functions
        number, first = self._checks[functions.id]
        plan.need([first.declaration(number, self._watcher(first))], at, rank=-1)

    def _watcher(self, of: FunctionSet | MemberSet) -> int | None:
        """The number under which the set reports the calls that it forwards, if it is to."""
        if of.id not in self.watchers:
            is_watched = may_be_replaced(self._unit.expanded.tokens, of.name)
            self.watchers[of.id] = next(self._unit.numbers) if is_watched else None
        return self.watchers[of.id]

    def contribute(self, plan: Plan) -> None:
        for deduction in self.asked:
            deduction.goal(plan)
        for deduction in self.deductions:
            chosen = self.set_of(deduction)
            deduction.contribute(plan, chosen)
            if isinstance(chosen, FunctionSet):
                self.declare(plan, chosen, deduction.start)
            elif chosen:
                plan.preface[chosen.declaration(self._watcher(chosen))] = None

    def learn(self, findings: Findings) -> None:
        for used in {self.set_of(deduction) for deduction in self.deductions}:
            if isinstance(used, FunctionSet) and used.overloads.members:
                found = findings.names.get(self._checks[used.id][0])
                if found is None or found.members != used.overloads.members:
                    self._unhoistable.add(used.id)
        for deduction in self.deductions:
            deduction.learn(findings)
        asked, self.asked = self.asked, []
        for deduction in asked:
            if overloads := deduction.answer(findings):
                deduction.accept(overloads, self._rivals)
                self._add(deduction)
            elif deduction.number not in findings.names and len(asked) > 1:
                self._to_ask_alone.append(deduction)  # Another's question may have hidden it.
        if self._to_ask_alone:
            self.asked = [self._to_ask_alone.pop(0)]

    def _add(self, deduction: Deduction) -> None:
        self.deductions = sorted([*self.deductions, deduction], key=lambda each: each.start)

    def search(self, findings: Findings) -> bool:
        """Looks near each error. Returns whether there is a new name."""
        before, expanded = len(self._considered), self._unit.expanded
        for problem in findings.problems:
            place = problem.place
            if place.offset is None or place.is_generated:
                continue
            tokens = expanded.tokens
            found = bare_names_near(tokens, tokens.index_at(place.offset))
            for note in problem.notes:
                if note.place.offset and note.is_a(Kind.OVERLOADED_ARGUMENT):
                    found += default_arguments(tokens, tokens.index_at(note.place.offset))
            for bare in found:
                self.consider(bare, place.offset, problem.message)
        for offset in sorted(self._unit.unmatched_operands):
            if operand := bare_name_at(expanded.tokens, expanded.tokens.index_at(offset)):
                self.consider(operand, -1, "")
        return len(self._considered) > before

    def consider(self, bare: BareName, cause: int, message: str) -> None:
        if bare in self._considered:
            return
        word = self._unit.expanded.tokens.word(bare.last)
        is_constructor = is_of_kind(message, Kind.CONSTRUCTOR_NAME) and f"'{word}'" in message
        deduction = Deduction(self._unit, bare, cause, is_constructor)
        is_operator = deduction.name.startswith("operator ")
        if deduction.special:
            self._add(deduction)
        elif is_operator and is_of_kind(message, Kind.UNDECLARED) and not deduction.is_qualified:
            deduction.accept(NOTHING, self._rivals)  # It still has the built-in candidates.
            self._add(deduction)
        elif is_operator or re.search(
            rf"{re.escape(deduction.name)}\s*\(", self._unit.expanded.trace.text
        ):
            self.asked.append(deduction)
        else:
            return
        self._considered.add(bare)
