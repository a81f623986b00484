"""The cache's entry for the standard library, which all units with one dialect share."""

from __future__ import annotations

import os
import time
from collections.abc import Sequence, Set
from typing import Any, NamedTuple

from ..base import system, timings
from ..cache import stamps
from ..cache.building import turn_to_build
from ..cache.large_file import LargeFile
from ..cache.store import Store, remove
from ..toolchain.header_search import HeaderSearch
from ..toolchain.library_arguments import LibraryArguments
from .library import library

# <cassert> must be read each time. The others that are missing are rare, and with them the job that
# builds the module would take more than 500 MiB.
HEADERS = frozenset(
    """
    algorithm any array atomic bit bitset cctype cerrno cfenv cfloat charconv chrono cinttypes
    climits clocale cmath compare complex concepts condition_variable csetjmp csignal cstdarg
    cstddef cstdint cstdio cstdlib cstring ctime cuchar cwchar cwctype deque exception expected
    filesystem format forward_list fstream functional future initializer_list iomanip ios iosfwd
    iostream istream iterator limits list locale map memory mutex new numbers numeric optional
    ostream print queue random ranges ratio semaphore set shared_mutex source_location span sstream
    stack stdexcept stop_token streambuf string string_view system_error thread tuple type_traits
    typeindex typeinfo unordered_map unordered_set utility variant vector version
    """.split()  # noqa: SIM905
)
MODULE_ARGUMENTS = (
    *("-fmodules", "-fno-implicit-module-maps"),
    *("-Xclang", "-fmodules-local-submodule-visibility"),
)
_FEW_NAMES = 20
_COMPANY_SECONDS = 0.25


class Asker(NamedTuple):
    source: str
    is_in_build: bool


class StandardLibrary:
    def __init__(self, path: str, content: dict[str, Any]) -> None:
        self.path = path
        self.root: str = content["root"]
        self.global_names: set[str] = content["global_names"]
        self._content = content

    @property
    def arguments(self) -> list[str]:
        return [*MODULE_ARGUMENTS, "-fno-implicit-modules", f"-fmodule-file={self.path}"]

    @property
    def sources(self) -> list[str]:
        return list(self._content["sources"])

    def mentioned(self, names: Set[str]) -> set[str]:
        """Those of the names that its text has."""
        words: str = self._content["words"]
        if len(names) > _FEW_NAMES:
            return set(words.split()).intersection(names)
        return {name for name in names if f" {name} " in words}

    def is_hidden_by(self, folder: str) -> bool:
        """Whether the folder has a file under the name of one of its headers."""
        try:
            entries = os.listdir(folder)
        except OSError:
            return False
        names = (name for entry in entries for name in self._content["names"].get(entry, ()))
        return any(os.path.isfile(os.path.join(folder, name)) for name in names)


def standard_library(
    store: Store, given: LibraryArguments, arguments: Sequence[str], bodies: bool, asker: Asker
) -> StandardLibrary | None:
    """None if libclang cannot build it, or if no other file has ever asked for it.

    A module without function `bodies` spares each pass their instantiation.
    """
    entry = store.path("standard library", given.arguments, arguments, bodies, library()._name)
    is_known, found = _load(store, entry)
    if is_known:
        if not found:
            timings.note("standard library: cannot be a module")
        return found
    if not _has_company(store, entry, asker):
        timings.note("standard library: missed, and left for a second file to build")
        return None
    with turn_to_build(entry, "the standard library's module") as is_held:
        is_known, found = _load(store, entry)
        if is_known or not is_held:
            return found
        with timings.phase("building the standard library's module"):
            _build(store, entry, given, arguments, bodies)
    return _load(store, entry)[1]


def _has_company(store: Store, entry: str, asker: Asker) -> bool:
    """Whether a second file has asked. The jobs of a build start together, so one is awaited."""
    path = store.path("files that asked for the module", entry)
    with system.locked(f"{path}.lock", _COMPANY_SECONDS):
        askers = store.load(path) or []
        is_new = len(askers) < 2 and asker.source not in askers
        if is_new:
            store.save(path, [], askers := [*askers, asker.source])
    if len(askers) < 2 and is_new and asker.is_in_build:
        time.sleep(_COMPANY_SECONDS)
        askers = store.load(path) or []
    return len(askers) > 1


def _load(store: Store, entry: str) -> tuple[bool, StandardLibrary | None]:
    """Whether the cache has an answer, and the module if there can be one."""
    content = store.load(entry)
    if not content:
        return content is not None, None
    path = _file(store, entry).verified()
    return (True, StandardLibrary(path, content)) if path else (False, None)


def _file(store: Store, entry: str) -> LargeFile:
    return LargeFile(store, store.path("module file", entry))


def _build(
    store: Store, entry: str, given: LibraryArguments, arguments: Sequence[str], bodies: bool
) -> None:
    from .module_builder import build

    assert given.root
    started_ns, temporary = time.time_ns(), store.temporary()
    try:
        search = HeaderSearch("", (), given.system_folders)
        built = build(
            [*given.arguments, *arguments, *MODULE_ARGUMENTS], search, HEADERS, bodies, temporary
        )
        sources = built.sources if built else []
        # A folder changes when it gains a header, which may hide another.
        folders = {*given.system_folders, *map(os.path.dirname, sources)}
        evidence = stamps.take({*sources, *folders, library()._name}, started_ns)
        if evidence is None:
            return
        content: dict[str, Any] = {}
        if built:
            content = {
                "root": given.root,
                "sources": sources,
                "names": _names_by_first_part(sources, given.system_folders),
                "words": f" {' '.join(built.words)} ",
                "global_names": built.global_names,
            }
            _file(store, entry).adopt(temporary)
        store.save(entry, evidence, content)
    except OSError:
        return
    finally:
        remove(temporary)


def _names_by_first_part(sources: Sequence[str], folders: Sequence[str]) -> dict[str, list[str]]:
    names: dict[str, list[str]] = {}
    for folder in (os.path.join(each, "") for each in folders):
        for name in (path.removeprefix(folder) for path in sources if path.startswith(folder)):
            names.setdefault(name.partition(os.sep)[0], []).append(name)
    return names
