"""Has the installed Clang compile one module file for libclang, once for all jobs."""

from __future__ import annotations

import os
import re
import subprocess
import time
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..base import timings
from ..base.errors import SetupError
from ..cache import stamps
from ..cache.building import turn_to_build
from ..cache.large_file import LargeFile
from ..cache.store import Store, remove
from ..clang.probe import WARNINGS
from ..syntax.make_rules import files_in
from .installed_clang import InstalledClang

_ERROR = re.compile(r"^(?:(.*?):(\d+):(\d+)|\S+): (?:fatal )?error: (.*)", re.MULTILINE)
_ARGUMENTS = (
    *("--no-default-config", "-fbracket-depth=1024", "-fno-color-diagnostics"),
    *("-Xclang", "-fno-diagnostics-use-presumed-location"),
    *WARNINGS,
    # The cache vouches for the files, and each module has the flags of its own command.
    *("-Xclang", "-fno-validate-pch", "-x", "c++-module", "--precompile"),
)


class ModuleFile(NamedTuple):
    """`source` is its name for its main file. `evidence` is None if nothing can vouch for it."""

    path: str
    source: str
    evidence: list[stamps.Stamp] | None


class Rejected(Exception):
    """Clang's first error. Its file is empty if it has no place."""

    def __init__(self, message: str, file: str = "", line: int = 0, column: int = 0) -> None:
        super().__init__(message)
        self.message, self.file, self.line, self.column = message, file, line, column


def import_arguments(files: Mapping[str, str]) -> list[str]:
    return [f"-fmodule-file={name}={path}" for name, path in sorted(files.items())]


class Precompiler:
    def __init__(self, clang: InstalledClang, store: Store) -> None:
        self._clang = clang
        self._store = store

    def of_file(self, name: str, path: str, arguments: Sequence[str]) -> ModuleFile:
        return self._get(
            name, self._store.path("module", self._clang, path, arguments), path, arguments
        )

    def of_text(self, name: str, text: bytes, arguments: Sequence[str]) -> ModuleFile:
        """The module file holds the text, so that nothing else must be kept."""
        entry = self._store.path("module", self._clang, stamps.fingerprint(text), arguments)
        source = f"{entry}.cppm"
        embedding = ("-Xclang", f"-fmodules-embed-file={source}")
        return self._get(name, entry, source, [*arguments, *embedding], text)

    def _get(
        self,
        name: str,
        entry: str,
        source: str,
        arguments: Sequence[str],
        text: bytes | None = None,
    ) -> ModuleFile:
        if found := self._load(entry, source):
            return found
        with turn_to_build(entry, f"the module {name}"):
            if found := self._load(entry, source):
                return found
            with timings.phase(f"compile the module {name} for libclang"):
                try:
                    return self._build(entry, source, arguments, text)
                except OSError as error:
                    message = f"cannot compile the module '{name}' for libclang: {error}"
                    raise SetupError(message) from None

    def _file(self, entry: str) -> LargeFile:
        return LargeFile(self._store, self._store.path("module file", entry))

    def _load(self, entry: str, source: str) -> ModuleFile | None:
        evidence = self._store.load(entry)
        path = self._file(entry).verified() if evidence else None
        return ModuleFile(path, source, evidence) if path else None

    def _build(
        self, entry: str, source: str, arguments: Sequence[str], text: bytes | None
    ) -> ModuleFile:
        started_ns, output, depfile = time.time_ns(), *(self._store.temporary() for _ in range(2))
        own = ("-MD", "-MT", "module", "-MF", depfile, "-o", output, source)
        try:
            if text is not None:
                with open(source, "wb") as file:
                    file.write(text)
            self._run([*arguments, *_ARGUMENTS, *own])
            with open(depfile, "rb") as rules:
                listed = files_in(os.fsdecode(rules.read()))[1:]
            # The names of the cache's own files tell their content.
            read = {each for each in listed if os.path.dirname(each) != self._store.folder}
            self._file(entry).adopt(output)
        finally:
            for path in (output, depfile, *([] if text is None else [source])):
                remove(path)
        evidence = stamps.take({*read, *self._clang}, started_ns)
        if evidence:
            self._store.save(entry, evidence, evidence)
        if not (kept := self._file(entry).verified()):
            raise OSError("the cache has no room for it")
        return ModuleFile(kept, source, evidence)

    def _run(self, arguments: Sequence[str]) -> None:
        # The arguments have all that these would add.
        unwanted = ("CPATH", "CPLUS_INCLUDE_PATH", "CCC_OVERRIDE_OPTIONS")
        done = subprocess.run(
            [self._clang.program, "--driver-mode=g++", *arguments],
            env={name: value for name, value in os.environ.items() if name not in unwanted},
            stdin=subprocess.DEVNULL,
            capture_output=True,
        )
        if done.returncode:
            if error := _ERROR.search(os.fsdecode(done.stderr)):
                raise Rejected(error[4], error[1] or "", int(error[2] or 0), int(error[3] or 0))
            raise Rejected(f"it ended with status {done.returncode}")
