"""Where a command's compiler looks for the compiled file of each module."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterable

# Beside a compiled file, this tells that the module has sites which its importers instantiate.
OPEN_SUFFIX = ".declcall-open"
_GCC_FOLDER = "gcm.cache"
# A mapper that starts with one of these is a program, a socket or a pipe, and is never asked.
_NOT_A_FILE = ("|", "=", "<")


class ModuleMap:
    def __init__(self, flags: Iterable[str], cwd: str) -> None:
        self._cwd = cwd
        self._files: dict[str, str] = {}
        # Each folder that is searched, with the suffix of its files.
        self._folders: list[tuple[str, str]] = []
        # The files that the map was read from.
        self.sources: list[str] = []
        mapper, has_cache = None, False
        for flag in flags:
            option, _, value = flag.partition("=")
            if option == "-fmodule-file" and "=" in value:
                name, _, path = value.partition("=")
                self._files[name] = os.path.join(cwd, path)
            elif option == "-fprebuilt-module-path":
                self._folders.append((os.path.join(cwd, value), ".pcm"))
            elif option == "-fmodule-mapper":
                mapper = value
            has_cache |= flag in ("-fmodules", "-fmodules-ts")
        if has_cache and mapper is None:
            mapper = os.environ.get("CXX_MODULE_MAPPER")
        if mapper:
            self._read_mapper(mapper)
        elif has_cache:
            self._folders.append((os.path.join(cwd, _GCC_FOLDER), ".gcm"))

    @property
    def is_empty(self) -> bool:
        return not self._files and not any(os.path.isdir(folder) for folder, _ in self._folders)

    def candidates(self, name: str) -> list[str]:
        """The paths that the compiler tries, in order."""
        if name in self._files:
            return [self._files[name]]
        stem = name.replace(":", "-")
        return [os.path.join(folder, stem + suffix) for folder, suffix in self._folders]

    def open_files(self) -> list[str]:
        """The marks of the modules in reach that have sites for their importers to answer."""
        marks = [path + OPEN_SUFFIX for path in self._files.values()]
        for folder, _ in self._folders:
            with contextlib.suppress(OSError):
                names = (name for name in os.listdir(folder) if name.endswith(OPEN_SUFFIX))
                marks += sorted(os.path.join(folder, name) for name in names)
        return [mark for mark in marks if os.access(mark, os.F_OK)]

    def _read_mapper(self, mapper: str) -> None:
        """Each line of GCC's file has a name and a path, behind the identifier if there is one."""
        name, _, identifier = mapper.partition("?")
        path, root = os.path.join(self._cwd, name), self._cwd
        if name.startswith(_NOT_A_FILE) or not os.path.isfile(path):
            return
        self.sources.append(path)
        with contextlib.suppress(OSError), open(path, "rb") as file:
            for line in os.fsdecode(file.read()).splitlines():
                words = line.removeprefix(identifier).split(None, 1)
                if len(words) < 2 or not line.startswith(identifier):
                    continue
                if words[0] == "$root":
                    root = os.path.join(self._cwd, words[1])
                else:
                    self._files[words[0]] = os.path.join(root, words[1])
