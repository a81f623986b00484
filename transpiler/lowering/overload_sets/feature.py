"""Every deduction from an overloaded name in a translation unit, and the calls through the sets.

Only a name at which clang reports an error is touched, so valid C++23 keeps its meaning. An error
counts once the other features have settled, which is when `prune` is called.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from ...diagnostics import Diagnostic
from ...edits.plan import Header, Plan
from ...extensions import OVERLOAD_SETS
from ...results import Resolution
from ...semantics.findings import Findings, Note, Problem
from ...syntax.bare_names import BareName, bare_name_at, bare_names_near, default_arguments
from ...syntax.context import may_be_in_signature
from ...syntax.lexer import one_line, readable
from ..attempts import Unit
from ..blame import Blame
from ..reports import Reporter
from .call import CONSTRUCTORS, Call, Callee
from .name import NOTHING, Deduction
from .types import HEADERS, FunctionSet, MemberSet

_TYPE = re.compile(
    r"(?:(?:::)?declcall_sets::)?(?:\(anonymous namespace\)::)?"
    r"(?:(?P<id>set_[0-9a-f]{12})::declcall_set|(?P<template>members_[0-9a-f]{12}|(?<=sets::)(?:con|de)structors?)\b)"
)


class OverloadSets:
    def __init__(self, unit: Unit) -> None:
        self._unit = unit
        self._considered: set[BareName] = set()
        self._asked: list[Deduction] = []
        self._to_ask_alone: list[Deduction] = []
        self._deductions: list[Deduction] = []
        # Each set of functions with the number of its check, and those that failed it.
        self._numbers: dict[str, int] = {}
        self._unhoistable: set[str] = set()
        self._calls: dict[int, Call] = {}
        self._findings = Findings()
        self._blame = Blame(self._findings)

    def sites(self) -> list[int]:
        unmended = {problem.place.offset for problem in self._findings.problems}
        return [each.start for each in self._deductions if each.cause not in unmended]

    def _chosen(self, deduction: Deduction) -> FunctionSet | MemberSet | None:
        """A class template has one instance for a name: that for the set at its first use."""
        own = deduction.set
        if not isinstance(own, FunctionSet):
            return own
        for other in (
            self._deductions if deduction.template and not deduction.is_for_a_function else ()
        ):
            if (
                other.template
                and not other.is_for_a_function
                and isinstance(other.set, FunctionSet)
            ):
                is_same = other.name == own.name and set(other.set.overloads.homes) & set(
                    own.overloads.homes
                )
                if is_same and other.set.id not in self._unhoistable:
                    return other.set
        return None if own.id in self._unhoistable else own

    def _sets(self) -> dict[str, Callee]:
        chosen = filter(None, map(self._chosen, self._deductions))
        return {CONSTRUCTORS: CONSTRUCTORS, **{each.id: each for each in chosen}}

    def contribute(self, plan: Plan) -> None:
        plan.needs_bodies = True
        if self._asked or self._deductions:
            plan.need([*[Header("trial")] * plan.is_probe, *HEADERS], 0)
        for deduction in self._asked:
            deduction.question(plan)
        for call in self._calls.values():
            call.contribute(plan)
        uses = [(each.start, self._chosen(each)) for each in self._deductions]
        for deduction, (_, chosen) in zip(self._deductions, uses, strict=True):
            deduction.contribute(plan, chosen)
            plan.inspected.update([deduction.template] if deduction.template else [])
        declarations = {}
        for at, used in (*uses, *((c.start, c.callee) for c in self._calls.values() if c.attempt)):
            if isinstance(used, FunctionSet):
                if used.id not in declarations:
                    number = self._numbers.setdefault(used.id, -len(self._numbers) - 1)
                    declarations[used.id] = used.declaration(number)
                plan.need([declarations[used.id]], at, rank=-1)

    def learn(self, findings: Findings, blame: Blame) -> None:
        self._findings, self._blame = findings, blame
        for deduction in self._deductions:
            if spot := findings.spots.get(deduction.template or -1):
                deduction.is_for_a_function |= spot.names_function
            if isinstance(own := deduction.set, FunctionSet) and own.overloads.members:
                number = self._numbers.get(own.id)
                found = findings.names.get(number or 0) if self._chosen(deduction) is own else None
                if (
                    number
                    and self._chosen(deduction) is own
                    and (found is None or found.members != own.overloads.members)
                ):
                    self._unhoistable.add(own.id)
        asked, self._asked = self._asked, []
        for deduction in asked:
            spot = findings.spots.get(self._unit.expanded.tokens[deduction.bare.last].start)
            if overloads := findings.names.get(deduction.number) or (spot and spot.overloads):
                self._accept(deduction, overloads)
            elif deduction.number not in findings.names and len(asked) > 1:
                self._to_ask_alone.append(deduction)  # Another's question may have hidden it.
        if self._to_ask_alone:
            self._asked = [self._to_ask_alone.pop(0)]

    def _accept(self, deduction: Deduction, overloads: object) -> None:
        if overloads is not None:
            deduction.accept(overloads)  # type: ignore[arg-type]
        self._deductions = sorted([*self._deductions, deduction], key=lambda each: each.start)

    def prune(self) -> bool:
        moved = [call.judge(self._findings, self._blame) for call in self._calls.values()]
        if any(moved):
            return True
        before = len(self._considered) + len(self._calls)
        sets = self._sets() if self._deductions else {}
        for problem in self._findings.problems:
            if problem.place.offset is not None and not problem.place.is_generated:
                self._find_names(problem, problem.place.offset)
            if problem.place.offset is not None and sets:
                self._find_failed_call(problem, problem.place.offset, sets)
        tokens = self._unit.expanded.tokens if self._unit.unmatched_operands else None
        for offset in sorted(self._unit.unmatched_operands):
            if tokens and (bare := bare_name_at(tokens, tokens.index_at(offset))):
                self._consider(bare, -1, "")
        self._find_marked_calls(sets)
        return len(self._considered) + len(self._calls) > before

    def _find_names(self, problem: Problem, offset: int) -> None:
        tokens = self._unit.expanded.tokens
        for bare in bare_names_near(tokens, tokens.index_at(offset)):
            self._consider(bare, offset, problem.message)
        for message, place in problem.notes:
            if place.offset and re.search("template parameter .*<overloaded function", message):
                for bare in default_arguments(tokens, tokens.index_at(place.offset)):
                    self._consider(bare, offset, message)

    def _consider(self, bare: BareName, cause: int, message: str) -> None:
        if bare in self._considered:
            return
        deduction = Deduction(self._unit, bare, cause)
        is_operator = deduction.name.startswith("operator ")
        is_called = re.compile(rf"{re.escape(deduction.name)}\s*\(").search
        if deduction.special or (
            is_operator and not deduction.is_qualified and "undeclared" in message
        ):
            self._considered.add(bare)
            self._accept(deduction, None if deduction.special else NOTHING)
        elif is_operator or is_called(self._unit.expanded.trace.text):
            self._considered.add(bare)
            self._asked.append(deduction)

    def _find_failed_call(self, problem: Problem, offset: int, sets: dict[str, Callee]) -> None:
        tokens, found = self._unit.expanded.tokens, _TYPE.search(problem.message)
        if found is None:
            return
        index, callee = tokens.index_at(offset), sets.get(found["id"] or found["template"])
        if tokens.word(index) in (".*", "->*"):
            first = tokens.parent(index)
            if tokens.word(first) == tokens.word(tokens.after(first)) == "(":
                self._add_call(first, tokens.after(first), index, callee, problem)
        elif "call to object of type" in problem.message and problem.subject_end:
            opener = tokens.index_at(problem.subject_end)
            if tokens.word(opener) == "(":
                self._add_call(index, opener, None, callee, problem)

    def _find_marked_calls(self, sets: dict[str, Callee]) -> None:
        labels: dict[int, set[str]] = {}
        for label, place in self._findings.marks:
            if label in sets and place.offset is not None and not place.is_generated:
                labels.setdefault(place.offset, set()).add(label)
        for offset, (label, *others) in sorted(labels.items()):
            tokens = self._unit.expanded.tokens
            opener = tokens.index_at(offset)
            first = tokens.postfix_start(tokens.partner(opener))
            # There, another type would be a substitution failure that nothing reports.
            is_soft = may_be_in_signature(tokens.text, offset) and re.search(
                r"->\s*decltype\b|\brequires\b|\bnoexcept\b",
                tokens.text[tokens[tokens.declaration_start(first)].start - 60 : offset],
            )
            if tokens.word(opener) == "(" and not (others or is_soft):
                self._add_call(first, opener, None, sets[label], None)

    def _add_call(
        self, first: int, opener: int, operator: int | None, callee: Callee, failure: Problem | None
    ) -> None:
        expanded = self._unit.expanded
        if isinstance(callee, FunctionSet):
            start = expanded.outline.before(expanded.tokens[first].start).offset
            uses = (each.start for each in self._deductions if self._chosen(each) == callee)
            if (
                expanded.outline.before(min(uses, default=0)).offset > start
                and callee.overloads.latest >= start
            ):
                return  # The functions are declared after the template that holds the call.
        if opener not in self._calls:
            self._calls[opener] = Call(self._unit, first, opener, operator, callee, failure)

    def errors(self, reporter: Reporter) -> Iterator[Diagnostic]:
        sets, explained = self._sets(), []
        for call in self._calls.values():
            if problem := call.error(self._blame):
                explained.append(range(call.start, call.end))
                yield reporter.error(call.start, _readable(problem.message, sets), problem.notes)
        for problem in self._findings.problems if self._deductions else ():
            places = (
                problem.place,
                *(n.place for n in problem.notes if "requested here" in n.message),
            )
            offset = next(
                (p.offset for p in places if p.offset is not None and not p.is_generated), None
            )
            is_ours = _TYPE.search(" ".join([problem.message, *(n.message for n in problem.notes)]))
            if is_ours and offset is not None and not any(offset in span for span in explained):
                notes = [Note(_readable(note.message, sets), note.place) for note in problem.notes]
                yield reporter.error(offset, _readable(problem.message, sets), notes)

    def doubts(self, reporter: Reporter) -> Iterator[Diagnostic]:
        for deduction in self._deductions:
            for problem in self._blame.of((deduction.number, "set"))[:1]:
                message = f"cannot lower the overload set of '{deduction.text}': {problem.message}"
                yield reporter.error(deduction.start, message, problem.notes)

    def resolutions(self, reporter: Reporter) -> Iterator[Resolution]:
        text = self._unit.expanded.text
        for deduction in self._deductions:
            chosen = self._chosen(deduction)
            overloads = chosen.overloads if isinstance(chosen, FunctionSet) else deduction.overloads
            of = deduction.special or f"set of {len(overloads.members if overloads else ())}"
            of += ", and what the arguments bring" * (
                isinstance(chosen, FunctionSet) and chosen.is_unqualified
            )
            strategy = "generated class" if chosen or deduction.special else "lambdas"
            location = reporter.origins.location(deduction.start)
            yield Resolution(
                location, OVERLOAD_SETS, readable(deduction.text), None, None, of, strategy
            )
        for call in self._calls.values():
            written = readable(one_line(text[call.start : call.end]))
            strategy = call.attempt.strategy if call.attempt else "forwarded call"
            yield Resolution(
                reporter.origins.location(call.start),
                OVERLOAD_SETS,
                written,
                None,
                None,
                None,
                strategy,
            )


def _readable(message: str, sets: dict[str, Callee]) -> str:
    def named(found: re.Match[str]) -> str:
        key = found["id"] or found["template"]
        each = sets.get(key)
        return (
            f"(overloads of {each.name})"
            if isinstance(each, FunctionSet | MemberSet)
            else f"({key})"
        )

    return _TYPE.sub(named, message)
