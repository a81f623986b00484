"""Parses one probe after another, reading the headers that lead them only once."""

from __future__ import annotations

import ctypes
import os
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import takewhile
from typing import NamedTuple

from clang import cindex
from clang.cindex import SourceLocation, TranslationUnit

from ..base import timings
from ..base.background import Background
from ..base.diagnostics import Location
from ..base.errors import SetupError
from ..cache.store import Store
from .channels import END_OF_UNIT, PREFIX, Channels
from .facts import TentativeOwner
from .findings import Findings, Note, Place, Problem
from .inspection import inspect
from .library import as_bytes, diagnostics, included_files, library
from .messages import Kind, is_of_kind
from .parsing import parse
from .precompiled import Precompiled
from .printed import without_positions
from .reader import Reader
from .tentative_calls import TentativeCalls

_MAIN = "/declcall-probe.cpp"
_LEADING = "/declcall-probe.hpp"
# The probe reports through these. A module file keeps those that it was compiled with.
WARNINGS = (
    *("-Wno-everything", "-Wdeprecated-declarations", "-Wunevaluated-expression"),
    "-Wuser-defined-warnings",
)
ARGUMENTS = (
    *("-ferror-limit=0", "-fno-spell-checking", "-ftemplate-backtrace-limit=0"),
    *WARNINGS,
    "-fbracket-depth=1024",
    *("-Xclang", "-fallow-pch-with-compiler-errors", "-Xclang", "-fno-validate-pch"),
)
_FOR_SERIALIZATION = TranslationUnit.PARSE_INCOMPLETE | 0x10


class Probe(NamedTuple):
    """`leading` is the start of the expanded text, and `rest` all that follows it.

    Without `bodies`, most function bodies in `leading` are skipped, and with them the
    instantiations that they cause. `inspected` pairs offsets of the expanded text with their
    places in `rest`, and `place` tells what an offset into `rest` stands for.
    """

    leading: str
    rest: str
    bodies: bool
    inspected: tuple[tuple[int, int], ...]
    place: Callable[[int], Place]


class Imports(NamedTuple):
    """The arguments by which a probe imports headers, and the files that those stand for.

    If the leading text then `is_cheap`, it is parsed in each pass and not precompiled.
    """

    arguments: Sequence[str] = ()
    sources: Sequence[str] = ()
    is_cheap: bool = False


class NamedModules(NamedTuple):
    """The arguments that give a unit its imports, and what an offset into each source means."""

    arguments: Sequence[str] = ()
    places: Mapping[str, Callable[[int], Place]] = {}
    # An offset of the expanded text that is past its last import.
    end: int = 0


class Session:
    """`headers` gives a fingerprint of the system headers up to an offset of the expanded text.

    `meanwhile` runs during the first parse and ends with it: two threads that import one package
    can deadlock. `imports` is given the length of a probe's leading text, and its `bodies`.
    A unit `is_sealed` if no function in that text can instantiate a site.
    """

    def __init__(
        self,
        arguments: Sequence[str],
        store: Store | None,
        headers: Callable[[int], bytes],
        meanwhile: Background[None],
        imports: Callable[[int, bool], Imports] | None = None,
        imported: NamedModules | None = None,
        is_sealed: bool = False,
    ) -> None:
        self._imported = imported or NamedModules()
        self._is_sealed = is_sealed
        self._meanwhile = meanwhile
        self.files_read = {library()._name}
        self._arguments = self._own_arguments = [*arguments, *ARGUMENTS]
        self._store = store
        self._headers = headers
        self._imports = imports
        self._index = cindex.Index.create(excludeDecls=True)
        self._leading = ("", False)
        self._precompiled: Precompiled | None = None
        self._leading_problems: list[Problem] = []

    def close(self) -> None:
        if self._precompiled:
            self._precompiled.close()
        self._precompiled = None

    def prepare(self, leading: str, bodies: bool) -> str:
        """Gets ready for a probe with this leading text. Returns the text if each pass reads it."""
        imports = self._imports(len(leading), bodies) if self._imports else Imports()
        self._arguments = [*self._own_arguments, *imports.arguments]
        self.files_read.update(imports.sources)
        bodies &= not self._is_sealed  # A project's other units may need a module that has them.
        precompiled = ("", False) if imports.is_cheap or not leading else (leading, bodies)
        if precompiled != self._leading:
            self._precompile(*precompiled)
        return leading if imports.is_cheap else ""

    def analyze(self, probe: Probe) -> Findings:
        ahead = self.prepare(probe.leading, probe.bodies)
        arguments = [*self._arguments, *self._imported.arguments]
        if self._precompiled:  # It has the macros, as the user's directives left them.
            arguments = [word for word in arguments if not word.startswith(("-D", "-U"))]
            arguments += ["-include-pch", self._precompiled.path]
        with timings.phase("a pass"):
            unit = self._parse(_MAIN, f"{ahead}{probe.rest}\nvoid {END_OF_UNIT}();\n", arguments, 0)
        after_headers = 0
        if (last_include := probe.rest.rfind("\n#include")) >= 0:
            after_headers = probe.place(last_include + 1).offset or 0
        after_headers = max(after_headers, self._imported.end)
        if ahead or last_include >= 0:
            self.files_read.update(included_files(unit))
        size = len(ahead)
        places = _Places(
            lambda at: Place(at) if at < size else probe.place(at - size), self._imported
        )
        findings = Findings(problems=list(self._leading_problems))
        uses, errors = _sort_diagnostics(unit, places, findings)
        reader = Reader(places.of, places.end_of)
        tentative_calls = TentativeCalls(
            unit, reader, findings, iter(errors), lambda d: _problem(d, places)
        )
        Channels(reader, findings, iter(uses), tentative_calls, after_headers).read(unit)
        if probe.inspected:
            findings.constructs = inspect(
                unit, reader, _MAIN, {offset: size + at for offset, at in probe.inspected}
            )
        return findings

    def _precompile(self, leading: str, bodies: bool) -> None:
        self.close()
        self._leading, self._leading_problems = (leading, bodies), []
        if not leading:
            return
        key = (leading, bodies, self._arguments, self._headers(len(leading)), library()._name)
        found = Precompiled.find(self._store, key) if self._store else None
        with timings.phase(f"leading headers: {'served' if found else 'missed, and precompiled'}"):
            self._precompiled = found or self._build(leading, bodies, key)
        self.files_read.update(self._precompiled.sources)
        if found:
            self._leading_problems = list(map(Problem.from_plain, found.problems))

    def _build(self, leading: str, bodies: bool, key: object) -> Precompiled:
        started_ns = time.time_ns()
        options = _FOR_SERIALIZATION | (0 if bodies else TranslationUnit.PARSE_SKIP_FUNCTION_BODIES)
        # Instantiating now spares every pass that work, but a template may need what comes later.
        for extra in (["-fpch-instantiate-templates"], []):
            arguments = [*self._arguments, "-x", "c++-header", *extra]
            unit = self._parse(_LEADING, leading, arguments, options)
            places = _Places(lambda _: Place())
            errors = (d for d in diagnostics(unit) if d.severity >= cindex.Diagnostic.Error)
            self._leading_problems = [_problem(error, places) for error in errors]
            notes = (note for problem in self._leading_problems for note in problem.notes)
            if not any(note.is_a(Kind.INSTANTIATION) for note in notes):
                break

        def save(path: str) -> bool:
            try:
                unit.save(os.fsencode(path))
            except cindex.TranslationUnitSaveError:
                return False
            return True

        sources = [*included_files(unit), library()._name]
        made = None
        if self._store and not any(problem.is_fatal for problem in self._leading_problems):
            problems = [problem.to_plain() for problem in self._leading_problems]
            made = Precompiled.keep(save, sources, problems, self._store, key, started_ns)
        if made := made or Precompiled.write(save, sources):
            return made
        raise SetupError("cannot write a temporary file for libclang's precompiled header")

    def _parse(self, name: str, text: str, arguments: list[str], options: int) -> TranslationUnit:
        self._meanwhile.start()
        try:
            return parse(self._index, name, text.encode("latin-1"), arguments, options)
        finally:
            self._meanwhile.result()


class _Places:
    def __init__(
        self, in_main: Callable[[int], Place], imported: NamedModules | None = None
    ) -> None:
        self._in_modules = imported.places if imported else {}
        self._in_main = in_main
        self._names: dict[int | None, str] = {None: ""}

    def of(self, location: SourceLocation) -> Place:
        file = location.file
        address = ctypes.cast(file.obj, ctypes.c_void_p).value if file else None
        if address not in self._names:
            self._names[address] = file.name
        name = self._names[address]
        if name == _MAIN:
            return self._in_main(location.offset)
        if name == _LEADING:
            return Place(location.offset)
        if name in self._in_modules:
            return self._in_modules[name](location.offset)
        return Place(None, Location(name, location.line, location.column) if name else None)

    def end_of(self, location: SourceLocation) -> int | None:
        """The offset at which the expanded text ends that a stretch ending there stands for."""
        if location.file is None or location.file.name != _MAIN:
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
