"""Refuses a site whose function may rest on code that libclang and the compiler read differently.

That is code which libclang rejects or skips, and what `toolchain/differences.py` lists.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from ..base.diagnostics import Diagnostic
from ..clang.findings import Direct, Key, Note, Place, Problem, Target
from ..clang.messages import Kind
from ..clang.model import Named
from ..source.expanded import Expanded
from ..syntax.influence import Declared, Influence, declared_around, skipped_after
from ..syntax.locations import columns_and_function_names
from .mistakes import Dependent, add_problem, is_about_user_code, spoiled_by
from .reports import Reporter, instantiation_notes
from .spelling import named_parts

_REJECTED_CANDIDATE = (
    "cannot resolve this {}: libclang rejects a declaration of '{}' that the call might reach; "
    "give that declaration another name, or cast the function's name by hand"
)
_SKIPPED = (
    "cannot resolve this {}: libclang skips it, after syntax that it does not know; "
    "move it ahead of that syntax, or into a function of its own"
)
_INEXACT_LOCATION = "the column or the function name of a source location"
_UNCONFIRMED = (
    "cannot resolve this {}: it may depend on code that libclang reads differently from the "
    "compiler, and the compiler cannot confirm the choice; cast the function's name by hand"
)


class Reliance(NamedTuple):
    """A site, and what libclang chose for it in one instantiation. None if it saw none."""

    what: str
    start: int
    end: int
    target: Target | None
    key: Key
    is_confirmed: bool


class Disagreements:
    def __init__(self, expanded: Expanded, problems: Sequence[Problem]) -> None:
        self._all_problems = problems
        self._expanded = expanded
        self._problems = [each for each in problems if is_about_user_code(each)]

    def errors(self, reliances: Iterable[Reliance], reporter: Reporter) -> Iterator[Diagnostic]:
        if not self._problems and not self._differences:
            return
        for each in reliances:
            if refusal := self._refusal(each):
                message, cause = refusal
                suspect = next((p for p in self._problems if _as_note(p) == cause), None)
                site = Dependent(each.what, each.start, each.end, _names(each))
                mistakes = suspect and reporter.mistakes(self._all_problems, site, suspect)
                yield from mistakes or [reporter.error(each.start, message, [cause])]

    def _refusal(self, site: Reliance) -> tuple[str, Note] | None:
        if site.target is None:
            skip = self._skip_over(site.start)
            return (_SKIPPED.format(site.what), _as_note(skip)) if skip else None
        if rejected := self._rejected_candidate(site):
            return _REJECTED_CANDIDATE.format(site.what, rejected[0].name), _as_note(rejected[1])
        cause = None if site.is_confirmed else self._cause(site)
        return (_UNCONFIRMED.format(site.what), cause) if cause else None

    def _skip_over(self, offset: int) -> Problem | None:
        for problem in self._problems:
            if problem.is_syntax_error and problem.place.offset is not None:
                tokens = self._expanded.tokens
                skipped = skipped_after(tokens, tokens.index_at(problem.place.offset))
                if tokens.index_at(offset) in skipped:
                    return problem
        return None

    def _rejected_candidate(self, reliance: Reliance) -> tuple[Declared, Problem] | None:
        """A contest settles few ties, so such a declaration counts against any site."""
        target = reliance.target
        if not isinstance(target, Direct):
            return None
        function = target.function
        owners = (function.scope, target.object_class)
        classes = {each.name for each in owners if isinstance(each, Named)}
        for declared, problem in self._rejected_functions.get(function.name.replace(" ", ""), ()):
            is_related = declared.owner is None or declared.owner in classes
            if is_related or (classes and not reliance.is_confirmed):
                return declared, problem
        return None

    def _cause(self, reliance: Reliance) -> Note | None:
        influence = self._influence
        names = _names(reliance)
        by_name = (influence.names[name] for name in names if name in influence.names)
        return influence.within(reliance.start, reliance.end) or next(by_name, None)

    @cached_property
    def _rejected_functions(self) -> dict[str, list[tuple[Declared, Problem]]]:
        found: dict[str, list[tuple[Declared, Problem]]] = {}
        for problem in self._problems:
            if not (problem.is_a(Kind.REDECLARATION) or instantiation_notes(problem)):
                tokens, indices = spoiled_by(self._expanded, problem)
                for declared in (d for index in indices for d in declared_around(tokens, index)):
                    if declared.is_function and not declared.is_local:
                        found.setdefault(declared.name, []).append((declared, problem))
        return found

    @cached_property
    def _influence(self) -> Influence[Note]:
        own = self._expanded.tokens
        influence = Influence[Note](own)
        for problem in self._problems:
            add_problem(influence, self._expanded, problem, _as_note(problem))
        for note in self._differences:
            influence.add_token(own.index_at(note.place.offset or 0), note)
        return influence

    @cached_property
    def _differences(self) -> list[Note]:
        text = self._expanded.text
        found = [
            (difference.cause, match.start())
            for difference in self._expanded.trace.preprocessed.differences
            for match in re.finditer(difference.pattern, text)
        ]
        found += ((_INEXACT_LOCATION, offset) for offset in columns_and_function_names(text))
        return [
            Note(f"libclang cannot follow {cause} here", Place(offset))
            for cause, offset in found
            if not text.startswith("#", text.rfind("\n", 0, offset) + 1)
        ]


def _names(reliance: Reliance) -> list[str]:
    return names_in(reliance.key, reliance.target)


def names_in(key: Key, target: Target | None) -> list[str]:
    """What a site rests on in one instantiation, whether or not its text names it."""
    names = [part.name for of in key for part in named_parts(of)]
    return [*names, target.function.name.replace(" ", "")] if isinstance(target, Direct) else names


def _as_note(problem: Problem) -> Note:
    return Note(problem.message, problem.place)
