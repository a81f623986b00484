"""Turns clang's errors and places into diagnostics about the user's own text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from ..base.diagnostics import Diagnostic, Location
from ..clang.findings import Note, Place, Problem
from ..clang.messages import Kind, names_generated_code
from ..source.file import Source
from ..source.origins import Origins
from ..syntax.lexer import readable
from .mistakes import Dependent, Mistakes

_MAX_NOTES = 24
_UNRESOLVED = "cannot lower this site: libclang rejects code that it depends on"
_DEPENDS = "this {} may depend on that code"
_IF_VALID = "; if only libclang rejects it, keep it apart from the site"


class Reporter:
    def __init__(self, origins: Origins) -> None:
        self.origins = origins
        self._judged: tuple[Sequence[Problem], Mistakes] | None = None
        # Each mistake that has been reported, with a note on the first site that depends on it.
        self._mistakes: dict[Diagnostic, Diagnostic] = {}
        # Several offsets in the expansion of a macro have equal locations.
        self._offsets: dict[int, tuple[Location, int]] = {}

    def mistakes(
        self, problems: Sequence[Problem], site: Dependent, suspect: Problem | None = None
    ) -> list[Diagnostic]:
        """The user's own errors that a site may depend on. They are shown in place of its own."""
        if self._judged is None or self._judged[0] is not problems:
            self._judged = problems, Mistakes(self.origins.expanded, problems)
        found = self._judged[1].behind(site, suspect)
        errors = list(map(self.of_problem, found))
        for problem, error in zip(found, errors, strict=True):
            note = _DEPENDS.format(site.what)
            note += "" if problem.is_a(Kind.MISSPELT) else _IF_VALID
            self._mistakes.setdefault(error, self.origins.diagnostic(site.start, note))
        return errors

    def error(self, offset: int, message: str, notes: Iterable[Note] = ()) -> Diagnostic:
        shown = list(dict.fromkeys(self._notes(notes)))
        if len(shown) > _MAX_NOTES:
            shown[_MAX_NOTES:] = [Diagnostic(f"and {len(shown) - _MAX_NOTES} more notes")]
        return self.origins.diagnostic(offset, readable(message), *shown)

    def of_problem(self, problem: Problem) -> Diagnostic:
        if problem.place.offset is not None:
            return self.error(problem.place.offset, problem.message, problem.notes)
        return self._at(problem.place, problem.message)

    def presentable(
        self, errors: Sequence[Diagnostic], problems: Sequence[Problem]
    ) -> list[Diagnostic]:
        """The user's mistakes come first, and then the errors of sites, each by position.

        An error about generated code follows from another: one of these, or one of clang's.
        """
        errors = sorted(dict.fromkeys(errors), key=_position)
        others = [error for error in errors if error not in self._mistakes]
        # Syntax that is not enabled is an error to Clang too, and has a better message of ours.
        explained = {_position(error)[:2] for error in others}
        plain = [
            replace(error, notes=(*error.notes, self._mistakes[error]))
            for error in errors
            if error in self._mistakes and _position(error)[:2] not in explained
        ]
        plain += [error for error in others if not names_generated_code(error.message)]
        causes = (Note(p.message, p.place) for p in problems)
        cause = tuple(islice(self._notes(causes), 1))
        return plain or [replace(e, message=_UNRESOLVED, notes=cause + e.notes) for e in errors]

    def location(self, declared_at: int | Location) -> Location | None:
        if isinstance(declared_at, int):
            return self.located(declared_at)
        return declared_at if declared_at.file else None

    def located(self, offset: int) -> Location:
        location = self.origins.location(offset)
        self._offsets[id(location)] = location, offset
        return location

    def offset_of(self, location: Location | None) -> int | Location | None:
        """The offset that this very object was made from, if it was."""
        return self._offsets.get(id(location), (None, location))[1]

    def _notes(self, notes: Iterable[Note]) -> Iterator[Diagnostic]:
        for message, place in notes:
            if not place.is_generated and not names_generated_code(message):
                yield self._at(place, message)

    def _at(self, place: Place, message: str) -> Diagnostic:
        if place.offset is not None:
            return self.origins.diagnostic(place.offset, readable(message))
        if place.location is None:
            return Diagnostic(readable(message))
        source = Source(place.location.file, place.location.file)
        return source.diagnostic(readable(message), place.location.line, place.location.column)


def _position(error: Diagnostic) -> tuple[str, int, int]:
    where = error.location
    return (where.file, where.line, where.column) if where else ("", 0, 0)


def as_note(problem: Problem | None, site: int) -> list[Note]:
    """An error in generated code is shown at the site."""
    if problem is None:
        return []
    return [Note(problem.message, Place(site) if problem.place.is_generated else problem.place)]


def instantiation_notes(problem: Problem) -> list[Note]:
    return [note for note in problem.notes if note.is_a(Kind.CONTEXT)]
