"""Parses one probe after another, reading the headers that lead them only once.

The code that reads a parse is imported late, so that the first one can start without it.
"""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from clang import cindex
from clang.cindex import TranslationUnit

from ..base import timings
from ..base.background import Background
from ..base.errors import SetupError
from ..cache.store import Store
from .library import included_files, library
from .parsing import parse
from .precompiled import Precompiled
from .probe import ARGUMENTS, END_OF_UNIT, LEADING, MAIN, Imports, Leading, NamedModules, Probe

if TYPE_CHECKING:
    from .findings import Findings

_FOR_SERIALIZATION = TranslationUnit.PARSE_INCOMPLETE | 0x10


class Session:
    """`headers` gives a fingerprint of the system headers up to an offset of the expanded text.

    `meanwhile` runs during the first parse and ends with it: two threads that import one package
    can deadlock. `imports` is given the end of a probe's leading text, and its `bodies`.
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

    def close(self) -> None:
        if self._precompiled:
            self._precompiled.close()
        self._precompiled = None

    def prepare(self, leading: Leading, bodies: bool) -> str:
        """Gets ready for a probe with this leading text. Returns the text if each pass reads it."""
        imports = self._imports(leading.end, bodies) if self._imports else Imports()
        self._arguments = [*self._own_arguments, *imports.arguments]
        self.files_read.update(imports.sources)
        bodies &= not self._is_sealed
        wanted = ("", False) if imports.is_cheap or not leading.end else (leading.text, bodies)
        if wanted != self._leading:
            self.close()
            self._leading = wanted
            if wanted[0]:
                self._precompile(leading, bodies)
        return leading.text if imports.is_cheap else ""

    def analyze(self, probe: Probe) -> Findings:
        ahead = self.prepare(probe.leading, probe.bodies)
        arguments = [*self._arguments, *self._imported.arguments]
        if self._precompiled:  # It has the macros, as the user's directives left them.
            arguments = [word for word in arguments if not word.startswith(("-D", "-U"))]
            arguments += ["-include-pch", self._precompiled.path]
        with timings.phase("a pass"):
            unit = self._parse(MAIN, f"{ahead}{probe.rest}\nvoid {END_OF_UNIT}();\n", arguments, 0)
        if ahead or "\n#include" in probe.rest:
            self.files_read.update(included_files(unit))
        from .reading import findings_of

        problems = self._precompiled.problems if self._precompiled else ()
        return findings_of(unit, probe, len(ahead), self._imported, problems)

    def _precompile(self, leading: Leading, bodies: bool) -> None:
        key = (leading.text, bodies, self._arguments, self._headers(leading.end), library()._name)
        found = Precompiled.find(self._store, key) if self._store else None
        with timings.phase(f"leading headers: {'served' if found else 'missed, and precompiled'}"):
            self._precompiled = found or self._build(leading, bodies, key)
        self.files_read.update(self._precompiled.sources)

    def _build(self, leading: Leading, bodies: bool, key: object) -> Precompiled:
        started_ns = time.time_ns()
        options = _FOR_SERIALIZATION | (0 if bodies else TranslationUnit.PARSE_SKIP_FUNCTION_BODIES)
        # Instantiating now spares every pass that work, but a template may need what comes later.
        for extra in (["-fpch-instantiate-templates"], []):
            arguments = [*self._arguments, "-x", "c++-header", *extra]
            unit = self._parse(LEADING, leading.text, arguments, options)
            from .reading import any_is_in_instantiation, problems_of_leading_text

            found = problems_of_leading_text(unit, leading)
            if not any_is_in_instantiation(found):
                break

        def save(path: str) -> bool:
            try:
                unit.save(os.fsencode(path))
            except cindex.TranslationUnitSaveError:
                return False
            return True

        sources = [*included_files(unit), library()._name]
        made, problems = None, [problem.to_plain() for problem in found]
        if self._store and not any(problem.is_fatal for problem in found):
            made = Precompiled.keep(save, sources, problems, self._store, key, started_ns)
        if made := made or Precompiled.write(save, sources, problems):
            return made
        raise SetupError("cannot write a temporary file for libclang's precompiled header")

    def _parse(self, name: str, text: str, arguments: list[str], options: int) -> TranslationUnit:
        self._meanwhile.start()
        try:
            return parse(self._index, name, text.encode("latin-1"), arguments, options)
        finally:
            self._meanwhile.result()
