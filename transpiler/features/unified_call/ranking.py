"""Ranks the best candidates of separate lookups as if they were one overload set.

Clang compares them, two at a time: each comparison is a class with two static functions with the
candidates' parameters. Only the last tie-break, which prefers a member, is made here.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from ...clang.facts import Candidate, Outcome
from ...clang.findings import Observation
from ...clang.messages import Kind
from ...clang.model import Array, Builtin, Named, Pointer, Qualified, Signature, Type, plain
from ...engine.generate import digest, render
from ...engine.goals import Expression, Goal, Strategy
from ...engine.spelling import Speller
from ...engine.unit import Unit
from ...rewrite.plan import Declaration

SLOT = "comparison {}"


class Unrankable(Exception):
    """Clang could not compare two candidates."""


class RankedCandidate(NamedTuple):
    """A candidate with the lookup that found it.

    `has_object`: the first operand is not among its arguments. `is_member` is for the tie-break.
    """

    form: str
    candidate: Candidate
    has_object: bool
    ranks_object: bool
    is_member: bool


class Side(NamedTuple):
    """A template as declared, or a signature that may be preferred, in a comparison."""

    entry: RankedCandidate
    style: str


Comparison = tuple[Side, ...]


def _comparisons(first: RankedCandidate, second: RankedCandidate) -> Iterator[Comparison]:
    def as_is(entry: RankedCandidate) -> Side:
        return Side(entry, "other" if entry.candidate.parameters is not None else "template")

    for one, other in ((first, second), (second, first)):
        if one.candidate.parameters is not None:
            yield Side(one, "preferred"), as_is(other)
    if first.candidate.pattern and second.candidate.pattern:
        yield Side(first, "template"), Side(second, "template")
        if first.candidate.pattern.constraint or second.candidate.pattern.constraint:
            yield Side(first, "constrained"), Side(second, "template")
    for entry in (first, second):  # Alone, to show that the copy of the template is viable.
        if entry.candidate.pattern:
            yield (Side(entry, "template"),)


@dataclass(frozen=True)
class Ranking(Goal):
    """Its constant lists the comparisons."""

    entries: tuple[RankedCandidate, ...]
    operands: tuple[Type | None, ...]
    classes: tuple[Named, ...] = ()

    @property
    def comparisons(self) -> list[Comparison]:
        pairs = (p for p in combinations(self.entries, 2) if p[0].form != p[1].form)
        return list(
            dict.fromkeys(comparison for pair in pairs for comparison in _comparisons(*pair))
        )

    def strategies(self, unit: Unit) -> Iterator[Strategy]:
        yield self._list

    def is_met(self, expression: Expression, observations: Sequence[Observation]) -> bool:
        firsts = (observation.outcomes.get(SLOT.format(0)) for observation in observations)
        return all(
            each is not None
            and bool(each.type or each.problems)
            and not any(p.is_a(Kind.NO_ANSWER) for p in each.problems)
            for each in firsts
        )

    def _list(self, speller: Speller) -> Expression:
        comparisons = []
        for comparison in self.comparisons:
            rivals = [side.entry for side in comparison][::-1]
            sides = (
                self._side(speller, n + 1, side, rivals[n]) for n, side in enumerate(comparison)
            )
            comparisons.append(f"::declcall_probe_comparison<{', '.join(sides)}>")
        return Expression(
            f"static_cast<::declcall_probe_list<{', '.join(comparisons)}>*>(nullptr)", "", False
        )

    def _side(self, speller: Speller, number: int, side: Side, rival: RankedCandidate) -> str:
        candidate = side.entry.candidate
        objects = (self._object(side.entry, rival),) * side.entry.has_object
        count = len(self.operands) - len(objects)
        if side.style in ("preferred", "other"):
            parameters = (candidate.parameters or ())[:count]
            signature = Signature(
                Builtin("void"), objects + parameters, len(parameters) < count, "", False
            )
            is_preferred = str(side.style == "preferred").lower()
            return f"::declcall_probe_side<{number}, {is_preferred}, {speller.type(signature)}>"
        pattern = candidate.pattern
        if pattern is None:
            return "::declcall_probe_side<0, true, void>"
        first = [pattern.explicit_object or "DeclcallObject"] * len(objects)
        has_pack = any("..." in each for each in pattern.parameters)
        listed = [*first, *pattern.parameters[: None if has_pack else count]]
        listed += ["..."] if candidate.is_variadic else []
        shape = {
            "head": pattern.head,
            "parameters": listed,
            "is_constrained": side.style == "constrained",
        }
        name = f"pattern_{digest(shape)}"
        text = render("unified_call/comparison_pattern", name=name, **shape)
        speller.mention(candidate.declared_at)
        speller.need(Declaration(text, ("namespace declcall_probe_patterns",), is_optional=True))
        return f"::declcall_probe_patterns::{name}<{number}, {speller.types(objects) or 'void'}>"

    def _object(self, entry: RankedCandidate, rival: RankedCandidate) -> Type:
        """A parameter that ranks as the object parameter does: [over.match.funcs]."""
        candidate, operand = entry.candidate, self.operands[0] or Builtin("int")
        theirs = (
            next(iter(rival.candidate.parameters or ()), None) if not rival.has_object else None
        )
        is_lvalue = isinstance(operand, Pointer) and operand.sigil == "&"
        if not entry.ranks_object or candidate.object is None:
            is_reference = isinstance(operand, Pointer) and operand.sigil != "*"
            return theirs or (operand if is_reference else Pointer(operand, "&&"))
        if candidate.qualifiers is None:
            return candidate.object
        is_const = "const" in candidate.qualifiers
        sigil = candidate.qualifiers.replace("const", "").strip()
        if not sigil:  # It binds an rvalue too, and no better than a reference to const does.
            is_plain = is_const and not (isinstance(theirs, Pointer) and theirs.sigil == "&&")
            sigil = "&" if is_lvalue or is_plain else "&&"
        of = plain(candidate.object)
        return Pointer(Qualified(of, "const") if is_const else of, sigil)

    def winner(self, outcome_of: Callable[[int], Outcome]) -> RankedCandidate | None:
        """The one that is better than all others. Raises `Unrankable`."""
        results = {
            comparison: outcome_of(number) for number, comparison in enumerate(self.comparisons)
        }
        for entry in self.entries:
            others = [other for other in self.entries if other is not entry]
            if all(other.form != entry.form for other in others) and all(
                self._better(sorted((entry, other), key=self.entries.index), results) is entry
                for other in others
            ):
                return entry
        return None

    def _better(
        self, pair: Sequence[RankedCandidate], results: dict[Comparison, Outcome]
    ) -> RankedCandidate | None:
        first, second = pair

        def picked(*comparison: Side) -> RankedCandidate | None:
            for side in comparison:
                if side.style in ("template", "constrained"):
                    alone = results.get((Side(side.entry, "template"),))
                    if alone is None or alone.type is None:
                        raise Unrankable
            outcome = results[comparison]
            if isinstance(outcome.type, Array) and outcome.type.size:
                return comparison[outcome.type.size - 1].entry
            if any(problem.is_a(Kind.AMBIGUOUS) for problem in outcome.problems):
                return None
            raise Unrankable

        def on_a_tie() -> RankedCandidate | None:
            templates = [each for each in (first, second) if each.candidate.pattern]
            if len(templates) == 1:
                return first if templates[0] is second else second
            members = [each for each in (first, second) if each.is_member]
            return members[0] if len(members) == 1 else None

        # Conversions first. The favourite of a tie is asked first, which mostly settles it.
        are_templates = bool(first.candidate.pattern and second.candidate.pattern)
        favourite = None if are_templates else on_a_tie()
        pairs = [(first, second), (second, first)][:: -1 if favourite is second else 1]
        known = [(one, other) for one, other in pairs if one.candidate.parameters is not None]
        for one, other in known:
            style = "other" if other.candidate.parameters is not None else "template"
            found = picked(Side(one, "preferred"), Side(other, style))
            if found is not one or one is favourite:
                return found
        if not are_templates:
            if len(known) < 2:
                raise Unrankable
            return None
        if found := picked(Side(first, "template"), Side(second, "template")):
            return found
        return self._more_constrained(first, second, picked) or (on_a_tie() if known else None)

    def _more_constrained(
        self,
        first: RankedCandidate,
        second: RankedCandidate,
        picked: Callable[..., RankedCandidate | None],
    ) -> RankedCandidate | None:
        """Constraints count between templates of equal parameters, if Clang finds them so."""
        own, other = (each.candidate.pattern.constraint for each in (first, second))  # type: ignore[union-attr]
        if own == other or not picked(Side(first, "constrained"), Side(second, "template")):
            return None
        if own and other:
            raise Unrankable
        return first if own else second
