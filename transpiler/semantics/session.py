"""Parses one probe after another, reading the headers that lead them only once."""

from __future__ import annotations

import ctypes
import os
import tempfile
from collections.abc import Callable, Iterator, Sequence
from types import TracebackType
from typing import NamedTuple

from clang import cindex
from clang.cindex import SourceLocation, TranslationUnit

from ..diagnostics import Location, LowerError
from .channels import PREFIX, Channels
from .findings import Findings, Note, Place, Problem
from .library import as_bytes, library
from .printed import without_positions
from .reader import Reader

_MAIN = "/declcall-probe.cpp"
_ARGUMENTS = (
    *("-ferror-limit=0", "-fno-spell-checking", "-ftemplate-backtrace-limit=0"),
    *(
        "-Wno-everything",
        "-Wdeprecated-declarations",
        "-Wunevaluated-expression",
        "-fbracket-depth=1024",
    ),
    *("-Xclang", "-fallow-pch-with-compiler-errors", "-Xclang", "-fno-validate-pch"),
)
_FOR_SERIALIZATION = TranslationUnit.PARSE_INCOMPLETE | 0x10


class Probe(NamedTuple):
    """`leading` is the start of the expanded text, and `rest` all that follows it.

    `place` tells what an offset into `rest` stands for.
    """

    leading: str
    rest: str
    place: Callable[[int], Place]


class Session:
    def __init__(self, arguments: Sequence[str]) -> None:
        library()
        self._arguments = [*arguments, *_ARGUMENTS]
        self._index = cindex.Index.create(excludeDecls=True)
        self._folder = tempfile.TemporaryDirectory(prefix="declcall-lower-")
        self._header = os.path.join(self._folder.name, "leading.hpp")
        self._leading = ""
        self._leading_problems: list[Problem] = []

    def __enter__(self) -> Session:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: object, trace: TracebackType | None
    ) -> None:
        self._folder.cleanup()

    def analyze(self, probe: Probe) -> Findings:
        if probe.leading != self._leading:
            self._precompile(probe.leading)
        extra = ["-include-pch", f"{self._header}.pch"] if probe.leading else []
        unit = self._parse(_MAIN, extra, probe.rest)
        places = _Places(self._header, probe.place)
        findings = Findings(problems=list(self._leading_problems))
        uses = []
        for diagnostic in unit.diagnostics:
            if diagnostic.severity >= cindex.Diagnostic.Error:
                findings.problems.append(_problem(diagnostic, places))
            elif f"{PREFIX}mark" in diagnostic.spelling:
                uses.append(tuple(_notes(diagnostic, places)))
            elif diagnostic.option == "-Wunevaluated-expression":
                findings.side_effects.add(places.of(diagnostic.location).owner)
        Channels(Reader(places.of), findings, iter(uses)).read(unit)
        return findings

    def _precompile(self, leading: str) -> None:
        self._leading, self._leading_problems = leading, []
        if not leading:
            return
        with open(self._header, "wb") as file:
            file.write(leading.encode("latin-1"))
        # Instantiating now spares every pass that work, but a template may need what comes later.
        for extra in (["-fpch-instantiate-templates"], []):
            unit = self._parse(self._header, ["-x", "c++-header", *extra], None)
            places = _Places(self._header, lambda _: Place())
            errors = (d for d in unit.diagnostics if d.severity >= cindex.Diagnostic.Error)
            self._leading_problems = [_problem(error, places) for error in errors]
            notes = (note for problem in self._leading_problems for note in problem.notes)
            if not any("instantiation" in note.message for note in notes):
                break
        try:
            unit.save(f"{self._header}.pch")
        except cindex.TranslationUnitSaveError:
            raise LowerError("libclang cannot save the headers that it has parsed") from None

    def _parse(self, name: str, extra: Sequence[str], text: str | None) -> TranslationUnit:
        arguments = self._arguments
        if "-include-pch" in extra:  # It has the macros, as the user's directives left them.
            arguments = [word for word in arguments if not word.startswith(("-D", "-U"))]
        try:
            return TranslationUnit.from_source(
                name,
                [os.fsencode(word) for word in (*arguments, *extra)],
                [] if text is None else [(name, text.encode("latin-1"))],
                _FOR_SERIALIZATION if text is None else 0,
                self._index,
            )
        except cindex.TranslationUnitLoadError:
            raise LowerError("libclang cannot parse this file with these compiler flags") from None


class _Places:
    def __init__(self, header: str, in_main: Callable[[int], Place]) -> None:
        self._header = header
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
        if name == self._header:
            return Place(location.offset)
        return Place(None, Location(name, location.line, location.column) if name else None)


def _problem(diagnostic: cindex.Diagnostic, places: _Places) -> Problem:
    return Problem(
        without_positions(as_bytes(diagnostic.spelling)),
        places.of(diagnostic.location),
        tuple(_notes(diagnostic, places)),
        diagnostic.severity == cindex.Diagnostic.Fatal,
    )


def _notes(diagnostic: cindex.Diagnostic, places: _Places) -> Iterator[Note]:
    for note in diagnostic.children:
        yield Note(without_positions(as_bytes(note.spelling)), places.of(note.location))
