"""What earlier runs found out about one command: its result, and its compiler's search list."""

from __future__ import annotations

import os

from ..base import timings
from ..base.paths import default_compiler, program_candidates
from ..cache import stamps
from ..cache.store import Store
from ..modules.module_map import ModuleMap
from . import compiled_entry

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Sequence
    from typing import Any

    from ..cache.stamps import Stamp
    from ..toolchain.preprocessing import Answer

    # The compiler's folders for quoted header names, then those for names in angle brackets.
    SearchList = tuple[Sequence[str], Sequence[str]]

LIBCLANG_VARIABLES = ("LIBCLANG_LIBRARY_FILE", "LIBCLANG_LIBRARY_PATH")
# What steers a compiler's search for its headers and its own parts.
_VARIABLES = (
    *("PATH", "CPATH", "CPLUS_INCLUDE_PATH", "GCC_EXEC_PREFIX", "COMPILER_PATH", "SDKROOT"),
    *("CCC_OVERRIDE_OPTIONS", "CCACHE_COMPILER", *LIBCLANG_VARIABLES),
    *("LIBRARY_PATH", "CLANG_NO_DEFAULT_CONFIG", "MACOSX_DEPLOYMENT_TARGET", "CXX_MODULE_MAPPER"),
)
# Where a site in built-in types has its `Resolution.strategy`.
_STRATEGY = 6


class PlainResult:
    """A `Result` in built-in types. It is no dataclass, since those are slow to import."""

    def __init__(
        self,
        code: bytes,
        sites: list[Any],
        dependencies: tuple[str, ...],
        is_changed: bool,
        copies: Sequence[Any] = (),
        warnings: Sequence[Any] = (),
    ) -> None:
        self.code, self.sites = code, sites
        self.dependencies, self.is_changed = dependencies, is_changed
        self.copies, self.warnings = copies, warnings

    @property
    def has_open_sites(self) -> bool:
        """Whether a site is in a template that other units may instantiate anew."""
        return any(
            site[_STRATEGY].startswith(("look-up", "not instantiated", "substitution"))
            for site in self.sites
        )


class Entry:
    """`compiler` is as the user gave it, or with its response files expanded."""

    def __init__(
        self,
        store: Store | None,
        path: str,
        compiler: str | Sequence[str] | None,
        flags: Sequence[str],
        enable: Iterable[str],
        cwd: str,
        output_dir: str | None,
        is_launched: bool = False,
    ) -> None:
        self._store, self._name, self._cwd, self._output_dir = store, path, cwd, output_dir
        command = compiler or default_compiler()
        words = [command, *command.split()] if isinstance(command, str) else list(command)
        programs = [_program(word, cwd) for word in words]
        setting = (words, list(flags), cwd, programs, [os.environ.get(n) for n in _VARIABLES])
        self._enable = sorted(set(enable))
        self._search_key = ("search", setting)
        # A file with no site of its own may instantiate those of such a module.
        self._open_modules = ModuleMap(flags, cwd).open_files()
        unit = (path, self._enable, output_dir, is_launched, self._open_modules)
        self._result_key = ("lowered", setting, *unit)
        self._conditional_key = ("conditional", *self._result_key)
        self._has_missed = self._needs_preprocessing = False

    @property
    def is_outdated(self) -> bool:
        """Whether the cache has a result for this command, which has not served."""
        keys = (self._result_key, self._conditional_key)
        return bool(self._store and any(os.path.exists(self._store.path(key)) for key in keys))

    def is_for_same_command(self, other: Entry) -> bool:
        return self._result_key == other._result_key

    def load(
        self, ask: Callable[[], tuple[list[Stamp] | None, SearchList] | None] | None = None
    ) -> PlainResult | None:
        """The result, if it can be had without preprocessing the file.

        `ask` gets the search list from the compiler, with the evidence that it rests on.
        A second call does not repeat what the first has tried in vain.
        """
        if self._needs_preprocessing:
            return None
        if not self._has_missed and (fields := self._load(self._result_key)):
            return PlainResult(*fields)
        self._has_missed = True
        compiled_entry.load(self._store)
        from ..toolchain.header_search import HeaderSearch
        from . import plain_file

        text = (
            None
            if self._enable or self._open_modules
            else plain_file.read(os.path.join(self._cwd, self._name))
        )
        if text is None:
            self._needs_preprocessing = True
            return None
        search = self._load(self._search_key)
        if search is None and ask and (answer := ask()):
            evidence, search = answer
            if self._store and evidence is not None:
                self._store.save(self._store.path(self._search_key), evidence, search)
        passed = search and plain_file.pass_on(
            self._name, text, self._cwd, HeaderSearch(self._cwd, *search), self._output_dir
        )
        if not passed:
            self._needs_preprocessing = bool(search)
            return None
        compiled_entry.save(self._store)
        timings.note("the file plainly has nothing to lower")
        code, dependencies = passed
        return PlainResult(code, [], dependencies, is_changed=False)

    def load_if_same(self, ask: Callable[[], Answer]) -> PlainResult | None:
        """A result that holds only if the compiler, which `ask` waits for, answers as it did."""
        fingerprint, fields = self._load(self._conditional_key) or (None, None)
        return PlainResult(*fields) if fields and fingerprint == _fingerprint(ask()) else None

    def save(self, evidence: list[Stamp], fields: tuple[object, ...], answer: Answer) -> None:
        if self._store and answer.provenance.is_complete:
            self._store.save(self._store.path(self._result_key), evidence, fields)
        elif self._store:
            content = (_fingerprint(answer), fields)
            self._store.save(self._store.path(self._conditional_key), evidence, content)

    def _load(self, key: object) -> Any:
        return self._store.load(self._store.path(key)) if self._store else None


def _fingerprint(answer: Answer) -> bytes:
    return stamps.fingerprint(ascii((answer.log, answer.front_end)).encode(), answer.text)


def _program(word: str, cwd: str) -> list[tuple[int, ...]]:
    """Each file that the word may run: a wrapper may hand on to the next one in the path."""
    found = map(stamps.status, program_candidates(word, cwd))
    return [each for each in found if each] if not word.startswith("-") else []
