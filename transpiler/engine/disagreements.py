"""Refuses a site whose function may rest on code that libclang and the compiler read differently.

That is code which libclang rejects or skips, and what `toolchain/differences.py` lists.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, cached_property
from typing import NamedTuple

from ..base.diagnostics import Diagnostic
from ..clang.findings import Direct, Key, Note, Place, Problem, Target
from ..clang.messages import Kind
from ..clang.model import Named
from ..rewrite.plan import Owner
from ..source.expanded import Expanded
from ..source.file import Source
from ..syntax.influence import Declared, Influence, declarations_in, declared_around, skipped_after
from ..syntax.tokens import Tokens
from .reports import Reporter, instantiation_notes
from .spelling import named_parts

_REJECTED_CANDIDATE = (
    "cannot resolve this {}: libclang rejects a declaration of '{}' that the call might reach"
)
_SKIPPED = "cannot resolve this {}: libclang skips it, after syntax that it does not know"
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
    def __init__(self, expanded: Expanded, problems: Iterable[Problem]) -> None:
        self._expanded = expanded
        self._problems = [each for each in problems if _is_about_user_code(each)]

    def errors(self, reliances: Iterable[Reliance], reporter: Reporter) -> Iterator[Diagnostic]:
        if not self._problems and not self._differences:
            return
        for each in reliances:
            if each.target is None:
                if skip := self._skip_over(each.start):
                    yield reporter.error(each.start, _SKIPPED.format(each.what), [_as_note(skip)])
            elif rejected := self._rejected_candidate(each):
                message = _REJECTED_CANDIDATE.format(each.what, rejected[0].name)
                yield reporter.error(each.start, message, [_as_note(rejected[1])])
            elif not each.is_confirmed and (cause := self._cause(each)):
                yield reporter.error(each.start, _UNCONFIRMED.format(each.what), [cause])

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
        names = [part.name for of in reliance.key for part in named_parts(of)]
        if isinstance(reliance.target, Direct):
            names.append(reliance.target.function.name.replace(" ", ""))
        by_name = (influence.names[name] for name in names if name in influence.names)
        return influence.within(reliance.start, reliance.end) or next(by_name, None)

    @cached_property
    def _rejected_functions(self) -> dict[str, list[tuple[Declared, Problem]]]:
        found: dict[str, list[tuple[Declared, Problem]]] = {}
        for problem in self._problems:
            if not (problem.is_a(Kind.REDECLARATION) or instantiation_notes(problem)):
                tokens, indices = self._spoiled_by(problem)
                for declared in (d for index in indices for d in declared_around(tokens, index)):
                    if declared.is_function and not declared.is_local:
                        found.setdefault(declared.name, []).append((declared, problem))
        return found

    @cached_property
    def _influence(self) -> Influence[Note]:
        own = self._expanded.tokens
        influence = Influence[Note](own)
        for problem in self._problems:
            tokens, indices = self._spoiled_by(problem)
            of_file = influence if tokens is own else Influence[Note](tokens)
            for index in indices:
                of_file.add_token(index, _as_note(problem))
            for name in of_file.names if of_file is not influence else ():
                influence.add_name(name, _as_note(problem))
        for note in self._differences:
            influence.add_token(own.index_at(note.place.offset or 0), note)
        return influence

    @cached_property
    def _differences(self) -> list[Note]:
        text = self._expanded.text
        return [
            Note(f"libclang cannot follow {difference.cause} here", Place(match.start()))
            for difference in self._expanded.trace.preprocessed.differences
            for match in re.finditer(difference.pattern, text)
            if not text.startswith("#", text.rfind("\n", 0, match.start()) + 1)
        ]

    def _spoiled_by(self, problem: Problem) -> tuple[Tokens, Sequence[int]]:
        """The tokens of the error's text, and one of them in each declaration that it spoils."""
        offset, location = problem.place.offset, problem.place.location
        if offset is not None:
            tokens = self._expanded.tokens
        elif location is not None:
            source, tokens = _header(location.file)
            offset = source.line_starts[location.line - 1] + location.column - 1
        else:
            return self._expanded.tokens, ()
        index = min(tokens.index_at(offset), len(tokens) - 1)
        if not problem.is_syntax_error:
            return tokens, [index]
        return tokens, [index, *declarations_in(tokens, skipped_after(tokens, index))]


def _is_about_user_code(problem: Problem) -> bool:
    """Not an error in generated text, nor in what only a proposal or a check instantiates."""
    requests = (note.place for note in problem.notes if note.place.is_generated)
    owners = (place.owner for place in requests if place.owner is not None)
    is_ours = any(not isinstance(each, Owner) or each.role != "operand" for each in owners)
    return not (problem.place.is_generated or problem.place.owner or is_ours)


@cache
def _header(path: str) -> tuple[Source, Tokens]:
    source = Source(path, path)
    return source, Tokens(source.text)


def _as_note(problem: Problem) -> Note:
    return Note(problem.message, problem.place)
