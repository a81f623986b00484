"""Local constants that a generic lambda reads, without a capture, ahead of a site.

Clang decides whether such a name is odr-used at the end of the next full-expression, and takes a
constant template argument of the site for one. So it rejects `n + answer<1, T>::value`, although
[basic.def.odr] allows it. A copy of the constant has the same type, value and value category, and
settles the question at once.
"""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence

from ...clang.findings import Problem
from ...clang.messages import uncaptured_variable
from ...engine.unit import Unit
from ...rewrite.plan import Copy, Keep, Piece, Plan, Rewrite
from ...syntax import context
from ...syntax.lexer import code_tokens
from .occurrence import Occurrence

# An object of class or array type is not copied, nor a member, nor one whose address is taken.
_NOT_READ_BEFORE = re.compile(r"\s*(?:[.\[(]|->|::)")
_NOT_READ_AFTER = re.compile(r"(?:\.|->|::|(?:[^\w\s)\]&]|\breturn)\s*&[\s(]*)\s*\Z")
_GENERIC_LAMBDA = re.compile(r"\]\s*(?:<|\([^{;]*\bauto\b)")


class UncapturedConstants:
    def __init__(self, unit: Unit, occurrences: Sequence[Occurrence]) -> None:
        self._unit = unit
        self._text = unit.expanded.text
        self._occurrences = sorted(occurrences, key=lambda each: each.start)
        self._ends: dict[int, int] = {}

    def learn(self, problems: Iterable[Problem]) -> None:
        text = self._text
        for start, end in (span for problem in problems for span in self._names(problem)):
            if not (
                _NOT_READ_BEFORE.match(text, end)
                or _NOT_READ_AFTER.search(text, max(start - 64, 0), start)
                or context.is_plainly_unevaluated(text, start, end)
            ):
                self._ends[start] = end

    def _names(self, problem: Problem) -> Iterator[tuple[int, int]]:
        """Where the variable stands that the error takes for odr-used."""
        text, place = self._text, problem.place
        if place.offset is None:
            return
        if place.is_generated:  # It is a substitution failure in the site, and gives only the name.
            if names := {uncaptured_variable(note.message) for note in problem.notes} - {None}:
                start = max(text.rfind(each, 0, place.offset) for each in ";{}") + 1
                tokens = code_tokens(text, start, place.offset)
                yield from ((token.start, token.end) for token in tokens if token.text in names)
        elif place.owner is None and (name := uncaptured_variable(problem.message)):
            is_there = text.startswith(name, place.offset)
            if is_there and self._is_ahead_of_site(place.offset):
                yield place.offset, place.offset + len(name)

    def _is_ahead_of_site(self, offset: int) -> bool:
        """Whether a site follows in the same statement, in a template or a generic lambda."""
        index = bisect_left(self._occurrences, offset, key=lambda each: each.start)
        site = self._occurrences[index] if index < len(self._occurrences) else None
        if site is None or self._text.find(";", offset, site.start) >= 0:
            return False
        start = self._unit.expanded.outline.before(offset).offset
        return site.is_in_template or bool(_GENERIC_LAMBDA.search(self._text, start, offset))

    def contribute(self, plan: Plan) -> None:
        """GCC has no such fault, so it gets the name as it was written."""
        for start, end in self._ends.items() if plan.is_probe or not self._unit.is_gcc else ():
            cast: list[Piece] = ["static_cast<decltype(", Copy(start, end)]
            pieces = [*cast, ") const&>(", *cast, ")>(", Keep(start, end), "))"]
            plan.rewrites.append(Rewrite(start, end, pieces))
