"""Ranks the best candidates of separate lookups as if they were one overload set.

Clang compares them, two at a time: each duel is a class with two static functions that have the
candidates' parameters. Only the last tie-break, which prefers a member, is made here.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from ...clang.facts import Contender, Outcome
from ...clang.findings import Sighting
from ...clang.messages import Kind
from ...clang.model import Array, Builtin, Pointer, Qualified, Signature, Type, plain
from ...engine.generate import digest, render
from ...engine.goals import Expression, Task, Unit, Way
from ...engine.spelling import Speller
from ...rewrite.plan import Declaration

SLOT = "duel {}"


class Unrankable(Exception):
    """Clang could not compare two candidates."""


class Entrant(NamedTuple):
    """A candidate with the lookup that found it.

    `has_object`: the first operand is not among its arguments. `is_member` is for the tie-break.
    """

    form: str
    contender: Contender
    has_object: bool
    ranks_object: bool
    is_member: bool


class Side(NamedTuple):
    """One function of a duel: a template as declared, or a signature that may be preferred."""

    entrant: Entrant
    style: str


Duel = tuple[Side, ...]


def _duels(first: Entrant, second: Entrant) -> Iterator[Duel]:
    def as_is(entrant: Entrant) -> Side:
        return Side(entrant, "other" if entrant.contender.parameters is not None else "template")

    for one, other in ((first, second), (second, first)):
        if one.contender.parameters is not None:
            yield Side(one, "preferred"), as_is(other)
    if first.contender.pattern and second.contender.pattern:
        yield Side(first, "template"), Side(second, "template")
        if first.contender.pattern.constraint or second.contender.pattern.constraint:
            yield Side(first, "constrained"), Side(second, "template")
    for entrant in (first, second):  # Alone, to show that the copy of the template is viable.
        if entrant.contender.pattern:
            yield (Side(entrant, "template"),)


@dataclass(frozen=True)
class Contest(Task):
    """Its constant lists the duels."""

    entrants: tuple[Entrant, ...]
    operands: tuple[Type | None, ...]

    @property
    def duels(self) -> list[Duel]:
        pairs = (p for p in combinations(self.entrants, 2) if p[0].form != p[1].form)
        return list(dict.fromkeys(duel for pair in pairs for duel in _duels(*pair)))

    def ways(self, unit: Unit) -> Iterator[Way]:
        yield self._list

    def is_met(self, expression: Expression, sightings: Sequence[Sighting]) -> bool:
        firsts = (sighting.outcomes.get(SLOT.format(0)) for sighting in sightings)
        return all(
            each is not None
            and bool(each.type or each.problems)
            and not any(p.is_a(Kind.NO_ANSWER) for p in each.problems)
            for each in firsts
        )

    def _list(self, speller: Speller) -> Expression:
        duels = []
        for duel in self.duels:
            rivals = [side.entrant for side in duel][::-1]
            sides = (self._side(speller, n + 1, side, rivals[n]) for n, side in enumerate(duel))
            duels.append(f"::declcall_probe_duel<{', '.join(sides)}>")
        return Expression(
            f"static_cast<::declcall_probe_list<{', '.join(duels)}>*>(nullptr)", "", False
        )

    def _side(self, speller: Speller, number: int, side: Side, rival: Entrant) -> str:
        contender = side.entrant.contender
        objects = (self._object(side.entrant, rival),) * side.entrant.has_object
        count = len(self.operands) - len(objects)
        if side.style in ("preferred", "other"):
            parameters = (contender.parameters or ())[:count]
            signature = Signature(
                Builtin("void"), objects + parameters, len(parameters) < count, "", False
            )
            is_preferred = str(side.style == "preferred").lower()
            return (
                f"::declcall_probe_contestant<{number}, {is_preferred}, {speller.type(signature)}>"
            )
        pattern = contender.pattern
        if pattern is None:
            return "::declcall_probe_contestant<0, true, void>"
        first = [pattern.explicit_object or "DeclcallObject"] * len(objects)
        has_pack = any("..." in each for each in pattern.parameters)
        listed = [*first, *pattern.parameters[: None if has_pack else count]]
        listed += ["..."] * contender.is_variadic
        shape = {
            "head": pattern.head,
            "parameters": listed,
            "is_constrained": side.style == "constrained",
        }
        name = f"pattern_{digest(shape)}"
        text = render("duel_pattern", name=name, **shape)
        speller.mention(contender.declared_at)
        speller.need(Declaration(text, ("namespace declcall_probe_patterns",), is_optional=True))
        return f"::declcall_probe_patterns::{name}<{number}, {speller.types(objects) or 'void'}>"

    def _object(self, entrant: Entrant, rival: Entrant) -> Type:
        """A parameter that ranks as the object parameter does: [over.match.funcs]."""
        contender, operand = entrant.contender, self.operands[0] or Builtin("int")
        theirs = (
            next(iter(rival.contender.parameters or ()), None) if not rival.has_object else None
        )
        is_lvalue = isinstance(operand, Pointer) and operand.sigil == "&"
        if not entrant.ranks_object or contender.object is None:
            is_reference = isinstance(operand, Pointer) and operand.sigil != "*"
            return theirs or (operand if is_reference else Pointer(operand, "&&"))
        if contender.qualifiers is None:
            return contender.object
        is_const = "const" in contender.qualifiers
        sigil = contender.qualifiers.replace("const", "").strip()
        if not sigil:  # It binds an rvalue too, and no better than a reference to const does.
            is_plain = is_const and not (isinstance(theirs, Pointer) and theirs.sigil == "&&")
            sigil = "&" if is_lvalue or is_plain else "&&"
        of = plain(contender.object)
        return Pointer(Qualified(of, "const") if is_const else of, sigil)

    def winner(self, outcome_of: Callable[[int], Outcome]) -> Entrant | None:
        """The one that is better than all others. Raises `Unrankable`."""
        results = {duel: outcome_of(number) for number, duel in enumerate(self.duels)}
        for entrant in self.entrants:
            others = [other for other in self.entrants if other is not entrant]
            if all(other.form != entrant.form for other in others) and all(
                self._better(sorted((entrant, other), key=self.entrants.index), results) is entrant
                for other in others
            ):
                return entrant
        return None

    def _better(self, pair: Sequence[Entrant], results: dict[Duel, Outcome]) -> Entrant | None:
        first, second = pair

        def picked(*duel: Side) -> Entrant | None:
            for side in duel:
                if side.style in ("template", "constrained"):
                    alone = results.get((Side(side.entrant, "template"),))
                    if alone is None or alone.type is None:
                        raise Unrankable
            outcome = results[duel]
            if isinstance(outcome.type, Array) and outcome.type.size:
                return duel[outcome.type.size - 1].entrant
            if any(problem.is_a(Kind.AMBIGUOUS) for problem in outcome.problems):
                return None
            raise Unrankable

        def on_a_tie() -> Entrant | None:
            templates = [each for each in (first, second) if each.contender.pattern]
            if len(templates) == 1:
                return first if templates[0] is second else second
            members = [each for each in (first, second) if each.is_member]
            return members[0] if len(members) == 1 else None

        # Conversions first. The favourite of a tie is asked first, which mostly settles it.
        are_templates = bool(first.contender.pattern and second.contender.pattern)
        favourite = None if are_templates else on_a_tie()
        pairs = [(first, second), (second, first)][:: -1 if favourite is second else 1]
        known = [(one, other) for one, other in pairs if one.contender.parameters is not None]
        for one, other in known:
            style = "other" if other.contender.parameters is not None else "template"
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
        self, first: Entrant, second: Entrant, picked: Callable[..., Entrant | None]
    ) -> Entrant | None:
        """Constraints count between templates of equal parameters, where a duel shows that."""
        own, other = (each.contender.pattern.constraint for each in (first, second))  # type: ignore[union-attr]
        if own == other or not picked(Side(first, "constrained"), Side(second, "template")):
            return None
        if own and other:
            raise Unrankable
        return first if own else second
