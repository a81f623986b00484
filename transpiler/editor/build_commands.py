"""Finds the command that compiles a file, where clangd looks for it."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import yaml

from ..base.errors import LowerError
from ..base.paths import default_compiler
from ..cache import stamps
from ..emit.header_names import is_header
from ..integration import wrappers
from ..integration.command import Command
from ..integration.database import DatabaseEntry, most_like, read_entries
from ..integration.tool_arguments import enabled_by
from .rpc import Json

_DATABASE, _FLAGS_FILE = "compile_commands.json", "compile_flags.txt"
# They name what one compilation writes.
_OUTPUTS = ("-o", "-MF", "-MT", "-MQ", "-MD", "-MMD", "-x")


class BuildCommand(NamedTuple):
    """`flags` lack the source. `added` are those that clangd adds itself, from `.clangd`."""

    compiler: list[str]
    flags: list[str]
    added: list[str]
    cwd: str
    enable: list[str]
    is_launched: bool

    def for_clangd(self, path: str, more: Sequence[str]) -> Json:
        language = ["-x", "c++-header" if is_header(path) else "c++"]
        words = [self.compiler[-1], *more, *self.flags, *language, path]
        return {"workingDirectory": self.cwd, "compilationCommand": words}


class BuildCommands:
    def __init__(self) -> None:
        self.folder: str | None = None
        self.fallback_flags: list[str] = []
        # What the editor itself has said of a file.
        self.given: dict[str, DatabaseEntry] = {}
        self._databases: dict[str, tuple[object, dict[str, DatabaseEntry]]] = {}

    def configure(self, settings: Json) -> None:
        """From the editor's options for clangd."""
        self.folder = self.folder or settings.get("compilationDatabasePath")
        self.fallback_flags = settings.get("fallbackFlags") or self.fallback_flags
        for path, each in (settings.get("compilationDatabaseChanges") or {}).items():
            entry = DatabaseEntry(path, each["compilationCommand"], each["workingDirectory"])
            self.given[os.path.realpath(path)] = entry

    def find(self, path: str, includers: Sequence[str]) -> BuildCommand:
        """A file with no command borrows that of one of its `includers`, or of a file near it."""
        folder, added = _configuration(path)
        entry = self.given.get(os.path.realpath(path))
        for each in self._folders(path, self.folder or folder):
            entry = entry or self._in_database(each, path, includers) or _in_flags_file(each, path)
        if entry is None:
            words = [*default_compiler().split(), *self.fallback_flags]
            entry = DatabaseEntry(path, words, os.path.dirname(path))
        command = Command(entry.words, entry.cwd)
        compiler = wrappers.compiler_of(command.program)
        is_launched = any(os.path.basename(word) == "declcall-launch" for word in command.program)
        flags = [word for word in command.flags(without=_OUTPUTS) if word != "--"]
        return BuildCommand(compiler, flags, added, entry.cwd, enabled_by(command), is_launched)

    def _folders(self, path: str, chosen: str | None) -> Iterator[str]:
        if chosen:
            yield chosen
            return
        for parent in Path(path).parents:
            yield from (str(parent), str(parent / "build"))

    def _in_database(
        self, folder: str, path: str, includers: Sequence[str]
    ) -> DatabaseEntry | None:
        database = os.path.join(folder, _DATABASE)
        if (status := stamps.status(database)) is None:
            return None
        if self._databases.get(database, (None,))[0] != status:
            entries: dict[str, DatabaseEntry] = {}
            with contextlib.suppress(LowerError):
                entries = {os.path.realpath(e.file): e for e in reversed(read_entries(database))}
            self._databases[database] = status, entries
        entries, real = self._databases[database][1], os.path.realpath(path)
        if found := next((entries[each] for each in (real, *includers) if each in entries), None):
            return found
        return most_like(path, entries.values()) if entries else None


def _in_flags_file(folder: str, path: str) -> DatabaseEntry | None:
    try:
        lines = Path(folder, _FLAGS_FILE).read_text(errors="surrogateescape").splitlines()
    except OSError:
        return None
    return DatabaseEntry(
        path, [*default_compiler().split(), *filter(None, map(str.strip, lines))], folder
    )


def _configuration(path: str) -> tuple[str | None, list[str]]:
    """The database's folder and the added flags, from the parts of `.clangd` with no condition."""
    folder, added = None, list[str]()
    for parent in reversed(Path(path).parents):
        try:
            parts = list(yaml.safe_load_all((parent / ".clangd").read_bytes()))
        except (OSError, yaml.YAMLError):
            continue
        for part in (each for each in parts if isinstance(each, dict) and "If" not in each):
            if isinstance(flags := part.get("CompileFlags"), dict):
                more = flags.get("Add") or []
                added += map(str, more if isinstance(more, list) else [more])
                if (name := flags.get("CompilationDatabase")) not in (None, "Ancestors", "None"):
                    folder = str(parent / str(name))
    return folder, added
