"""Reads what a parse shows: its diagnostics, and what the probe reports."""

from __future__ import annotations

import ctypes
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import takewhile
from typing import Any

from clang import cindex
from clang.cindex import SourceLocation, TranslationUnit

from ..base.diagnostics import Location
from .channels import Channels
from .facts import TentativeOwner
from .findings import Findings, Note, Place, Problem
from .inspection import inspect
from .library import as_bytes, diagnostics
from .messages import Kind, is_of_kind
from .printed import without_positions
from .probe import LEADING, MAIN, PREFIX, Leading, NamedModules, Probe
from .reader import Reader
from .tentative_calls import TentativeCalls


def findings_of(
    unit: TranslationUnit, probe: Probe, ahead: int, imported: NamedModules, earlier: Sequence[Any]
) -> Findings:
    """The unit has `ahead` characters of the leading text before the rest of the probe.

    `earlier` are the problems of the precompiled text, in built-in types.
    """
    after_headers = 0
    if (last_include := probe.rest.rfind("\n#include")) >= 0:
        after_headers = probe.place(last_include + 1).offset or 0
    after_headers = max(after_headers, imported.end)

    def in_main(at: int) -> Place:
        return Place(probe.leading.offset(at)) if at < ahead else probe.place(at - ahead)

    places = _Places(in_main, probe.leading, imported.places)
    findings = Findings(problems=list(map(Problem.from_plain, earlier)))
    uses, errors = _sort_diagnostics(unit, places, findings)
    reader = Reader(places.of, places.end_of)
    tentative_calls = TentativeCalls(
        unit, reader, findings, iter(errors), lambda d: _problem(d, places)
    )
    Channels(reader, findings, iter(uses), tentative_calls, after_headers).read(unit)
    if probe.inspected:
        findings.constructs = inspect(
            unit, reader, MAIN, {offset: ahead + at for offset, at in probe.inspected}
        )
    return findings


def problems_of_leading_text(unit: TranslationUnit, leading: Leading) -> list[Problem]:
    places = _Places(lambda _: Place(), leading, {})
    errors = (each for each in diagnostics(unit) if each.severity >= cindex.Diagnostic.Error)
    return [_problem(error, places) for error in errors]


def any_is_in_instantiation(problems: Sequence[Problem]) -> bool:
    return any(note.is_a(Kind.INSTANTIATION) for problem in problems for note in problem.notes)


class _Places:
    def __init__(
        self,
        in_main: Callable[[int], Place],
        leading: Leading,
        in_modules: Mapping[str, Callable[[int], Place]],
    ) -> None:
        self._in_modules = in_modules
        self._in_main, self._leading = in_main, leading
        self._names: dict[int | None, str] = {None: ""}

    def of(self, location: SourceLocation) -> Place:
        file = location.file
        address = ctypes.cast(file.obj, ctypes.c_void_p).value if file else None
        if address not in self._names:
            self._names[address] = file.name
        name = self._names[address]
        if name == MAIN:
            return self._in_main(location.offset)
        if name == LEADING:
            return Place(self._leading.offset(location.offset))
        if name in self._in_modules:
            return self._in_modules[name](location.offset)
        return Place(None, Location(name, location.line, location.column) if name else None)

    def end_of(self, location: SourceLocation) -> int | None:
        """The offset at which the expanded text ends that a stretch ending there stands for."""
        if location.file is None or location.file.name != MAIN:
            return None
        last = self._in_main(location.offset - 1)
        return last.replaced_end if last.is_generated else (last.offset or 0) + 1


def _sort_diagnostics(
    unit: TranslationUnit, places: _Places, findings: Findings
) -> tuple[list[int], list[list[cindex.Diagnostic]]]:
    """Returns the offset of each first use, and the errors of each tentative call.

    The rest are findings.
    """
    uses, ended = [], []
    running: list[list[cindex.Diagnostic]] = []
    for diagnostic in diagnostics(unit):
        message = diagnostic.spelling
        if is_of_kind(message, Kind.NO_MANGLING):
            continue  # Clang mangles the signature of a probe's closure, only to number it.
        if diagnostic.severity >= cindex.Diagnostic.Error:
            problem = _problem(diagnostic, places)
            owner = problem.place.owner
            if running:
                running[-1].append(diagnostic)
            # A tentative call may instantiate a function that holds a site with errors of its own.
            if (
                not running
                or problem.is_fatal
                or not (owner is None or isinstance(owner, TentativeOwner))
            ):
                findings.problems.append(problem)
        elif is_of_kind(message, Kind.FIRST_USE):
            uses.append(_outermost_request(diagnostic, places))
        elif is_of_kind(message, Kind.TRIAL_BEGINS):
            running.append([])
        elif is_of_kind(message, Kind.TRIAL_ENDS) and running:
            ended.append(running.pop())
        elif message.startswith(PREFIX):
            findings.marks.append(
                Note(message.removeprefix(PREFIX), places.of(diagnostic.location))
            )
        elif diagnostic.option == "-Wunevaluated-expression":
            findings.side_effects.add(places.of(diagnostic.location).owner)
    return uses, ended


def _outermost_request(diagnostic: cindex.Diagnostic, places: _Places) -> int:
    """The last place in the user's text among the notes, which lead outward.

    They end at the one on the mark. Any others belong to later warnings, which are turned off.
    """
    own = takewhile(lambda note: not is_of_kind(note.spelling, Kind.FIRST_USE), diagnostic.children)
    offsets = (places.of(note.location).offset for note in reversed(list(own)))
    return next((each for each in offsets if each is not None), 0)


def _problem(diagnostic: cindex.Diagnostic, places: _Places) -> Problem:
    return Problem(
        without_positions(as_bytes(diagnostic.spelling)),
        places.of(diagnostic.location),
        tuple(_notes(diagnostic, places)),
        diagnostic.severity == cindex.Diagnostic.Fatal,
        next((places.end_of(each.end) for each in diagnostic.ranges), None),
        diagnostic.category_name in ("Parse Issue", "Lexical or Preprocessor Issue"),
    )


def _notes(diagnostic: cindex.Diagnostic, places: _Places) -> Iterator[Note]:
    for note in diagnostic.children:
        yield Note(without_positions(as_bytes(note.spelling)), places.of(note.location))
