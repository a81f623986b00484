"""Clang's errors in the user's own code, and the sites that may depend on them.

Such an error is a mistake, or it is valid code that only the user's compiler accepts. Code that
has an extension, or syntax that libclang does not know yet, is taken for the second kind.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from functools import cache, cached_property
from typing import NamedTuple

from ..clang.findings import Problem
from ..clang.messages import Kind, names_generated_code
from ..rewrite.plan import Owner
from ..source.expanded import Expanded
from ..source.file import Source
from ..syntax.influence import (
    Cause,
    Influence,
    declarations_in,
    names_around,
    skipped_after,
    statement_of,
)
from ..syntax.tokens import Tokens

# Following one error through the unit takes a walk of it, and a compiler stops at about as many.
_MOST_FOLLOWED = 20
_FOREIGN = re.compile(
    r"(?<!\w)(?!__(?:attribute|restrict|extension|inline|func))_[_A-Z]"
    r"|\b(?:contract_assert|template for|consteval \{)|(?<![.>:=]) (?:pre|post) \(|\[ : |\^ ?\^"
)


class Dependent(NamedTuple):
    """A site. `names` are those that it rests on besides the ones in its text.

    Unless it has failed, only an error that is surely a mistake stops the lowering.
    """

    what: str
    start: int
    end: int
    names: Collection[str] = ()
    has_failed: bool = True
    # Whether it is in a template that Clang has not instantiated.
    is_unseen: bool = False


class Mistakes:
    def __init__(self, expanded: Expanded, problems: Sequence[Problem]) -> None:
        self._expanded = expanded
        # The probe repeats an operand, and with it the errors that the site reports as its own.
        owned = {each.place.offset for each in problems if each.place.owner}
        self._problems = [
            each for each in problems if is_about_user_code(each) and each.place.offset not in owned
        ]

    def behind(self, site: Dependent, suspect: Problem | None = None) -> list[Problem]:
        """Those that a site may depend on. `suspect` stands in if no name leads to any.

        There are none if the first error is no mistake, since the others may follow from it.
        """
        if not (site.has_failed or self._misspellings):
            return []
        spans = [(site.start, site.end), *(self._users(site) if site.is_unseen else ())]
        found = [
            problem
            for problem, influence in self._influences
            if any(influence.within(*span) for span in spans)
            or not influence.names.keys().isdisjoint(site.names)
        ]
        if not site.has_failed:
            return [problem for problem in found if problem in self._misspellings]
        if suspect in self._problems and suspect and not found:
            found = [suspect]
        if found and not self._is_mistake(found[0]):
            return []
        return list(filter(self._is_mistake, found))

    def _users(self, site: Dependent) -> Iterator[tuple[int, int]]:
        """The statements that name the template around a site. Clang drops one with an error."""
        tokens = self._expanded.tokens
        for name in names_around(tokens, tokens.index_at(site.start)):
            for use in tokens.find(name):
                statement = statement_of(tokens, use)
                yield tokens.span(statement.start, statement.stop)

    @cached_property
    def _misspellings(self) -> list[Problem]:
        """The errors that no compiler would let pass. The library may have more names for one."""
        if not all(map(self._is_mistake, self._problems)):
            return []
        return [
            problem
            for problem in self._problems
            if problem.is_a(Kind.MISSPELT)
            and not problem.is_a(Kind.NOT_IN_LIBRARY)
            and not any(note.is_a(Kind.CONTEXT) for note in problem.notes)
        ]

    @cached_property
    def _influences(self) -> list[tuple[Problem, Influence[bool]]]:
        influences = []
        for problem in self._problems[:_MOST_FOLLOWED]:
            influence = Influence[bool](self._expanded.tokens)
            add_problem(influence, self._expanded, problem, True)
            influences.append((problem, influence))
        return influences

    def _is_mistake(self, problem: Problem) -> bool:
        if problem.place.offset is None or names_generated_code(problem.message):
            return False
        at = slice(problem.place.offset, problem.place.offset + 1)
        if self._expanded.masked[at] != self._expanded.text[at]:
            return False
        tokens, (index, *_) = spoiled_by(self._expanded, problem)
        if problem.is_a(Kind.MISSPELT) and not _FOREIGN.search(tokens.word(index)):
            return True
        statement = statement_of(tokens, index)
        body = next((i for i in statement if i > index and tokens.word(i) == "{"), statement.stop)
        words = map(tokens.word, range(statement.start, min(body + 1, statement.stop)))
        return not _FOREIGN.search(" ".join(words))


def is_about_user_code(problem: Problem) -> bool:
    """Not an error in generated text, nor in what only a proposal or a check instantiates."""
    requests = (note.place for note in problem.notes if note.place.is_generated)
    owners = (place.owner for place in requests if place.owner is not None)
    is_ours = any(not isinstance(each, Owner) or each.role != "operand" for each in owners)
    return not (problem.place.is_generated or problem.place.owner or is_ours)


def add_problem(
    influence: Influence[Cause], expanded: Expanded, problem: Problem, cause: Cause
) -> None:
    """An error in a header that libclang reads by itself reaches the unit through names."""
    tokens, indices = spoiled_by(expanded, problem)
    of_file = influence if tokens is expanded.tokens else Influence[Cause](tokens)
    for index in indices:
        of_file.add_token(index, cause)
    for name in of_file.names if of_file is not influence else ():
        influence.add_name(name, cause)


def spoiled_by(expanded: Expanded, problem: Problem) -> tuple[Tokens, Sequence[int]]:
    """The tokens of the error's text, and one of them in each declaration that it spoils."""
    offset, location = problem.place.offset, problem.place.location
    if offset is not None:
        tokens = expanded.tokens
    elif location is not None:
        source, tokens = _header(location.file)
        offset = source.line_starts[location.line - 1] + location.column - 1
    else:
        return expanded.tokens, ()
    index = min(tokens.index_at(offset), len(tokens) - 1)
    if not problem.is_syntax_error:
        return tokens, [index]
    return tokens, [index, *declarations_in(tokens, skipped_after(tokens, index))]


@cache
def _header(path: str) -> tuple[Source, Tokens]:
    source = Source(path, path)
    return source, Tokens(source.text)
