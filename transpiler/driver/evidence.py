"""All that a result rests on: the files that were read, and those that were looked for in vain."""

from __future__ import annotations

import os
import re
from collections.abc import Container

from ..base import timings
from ..base.paths import from_path
from ..cache import stamps
from ..cache.store import Store
from ..source.expanded import Expanded
from ..source.file import Source
from ..source.trace import Trace
from ..syntax.file_tests import (
    HAS_INCLUDE,
    follows_defined,
    is_in_comment,
)
from ..toolchain.header_search import HeaderSearch
from . import header_scan
from .own_files import own_stamps

_TESTING_MACRO = re.compile(r"#define \w+(?P<parameters>\()?")
_UNTRACKED = re.compile(r"__(?:DATE|TIME|TIMESTAMP)__|__has_embed|#\s*embed")


def gather(expanded: Expanded, started_ns: int, store: Store) -> list[stamps.Stamp] | None:
    """None if the result depends on something that no stamp can follow."""
    with timings.phase("gather the evidence for the cache"):
        found = _gather(expanded, started_ns, store)
    if found is None:
        timings.note("cache: the result is not kept, since no file's status can vouch for it")
    return found


def _gather(expanded: Expanded, started_ns: int, store: Store) -> list[stamps.Stamp] | None:
    trace = expanded.trace
    read = {source.path for source in trace.sources.values()}
    search = _Lookups(trace.search, read)
    # Most of them repeat an earlier one, and only a quoted name depends on where it stands.
    distinct = {each[0] if each["header"][0] == "<" else each: each for each in trace.includes}
    for include in distinct.values():
        header = include["header"]
        home = trace.inclusion_at(include.end()).source.folder if header[0] == '"' else ""
        search.follow(header, home, is_exhaustive=include["keyword"] == "include_next")
    for child in trace.main.children:  # One that -include names has no directive.
        for folder in trace.search.all_dirs:
            if child.source.path.startswith(folder):
                header = f'"{from_path(child.source.path.removeprefix(folder))}"'
                search.follow(header, trace.cwd, is_exhaustive=False)
    if (evidence := stamps.take(read, started_ns)) is None:
        return None
    testing = header_scan.with_tests(trace, evidence, store)
    if not (_follow_tests(trace, testing, search) and _follow_macros(trace, search)):
        return None
    if any(_UNTRACKED.search(inclusion.source.text) for inclusion in expanded.opened):
        return None
    if any(stamps.may_have_vanished(path, started_ns) for path in search.tested):
        return None
    found = stamps.take(search.found, started_ns)
    own = own_stamps(started_ns)
    compiler = stamps.take_or_absent(trace.preprocessed.answer.provenance.places, started_ns)
    if found is None or own is None or compiler is None:
        return None
    missing = [os.path.join(trace.cwd, folder) for folder in trace.preprocessed.missing_dirs]
    return [
        *evidence,
        *found,
        *own,
        *compiler,
        *((path, None) for path in {*missing, *search.absent}),
    ]


def _follow_tests(trace: Trace, sources: list[Source], search: _Lookups) -> bool:
    """Follows each `__has_include` in the files. False if it is unclear what one asks for."""
    own = {each.source for each in trace.main.project_files()}
    for source in sources:
        for test in HAS_INCLUDE.finditer(source.text):
            if test["header"]:
                known = set(search.absent)
                search.follow(test["header"], source.folder, is_exhaustive=True)
                if source in own:
                    search.tested |= search.absent - known
            elif test["call"] and not (
                test["fallback"] or is_in_comment(source.text, test.start())
            ):
                return False
    return True


def _follow_macros(trace: Trace, search: _Lookups) -> bool:
    """The same for the macros that were in force, those of the command line among them."""
    text = "".join(line[0] for history in trace.macros.values() for line in history)
    for use in re.finditer(r"__(?:has_include|has_embed|DATE__|TIME__|TIMESTAMP__)", text):
        macro = _TESTING_MACRO.match(text, text.rfind("\n", 0, use.start()) + 1)
        if macro is None or follows_defined(text, use.start()):
            continue
        test = HAS_INCLUDE.match(text, use.start())
        if test is None or not test["header"] or macro["parameters"]:
            return False
        # The name is not yet a header name here, so its words may be macros too.
        if test["header"][0] == "<" and trace.macros.keys() & re.findall(r"\w+", test["header"]):
            return False
        is_quoted = test["header"][0] == '"'  # Then it matters which file expands the macro.
        for source in trace.sources.values() if is_quoted else [trace.main.source]:
            search.follow(test["header"], source.folder, is_exhaustive=True)
    return True


class _Lookups:
    """Records which paths the compiler's searches for headers have tried."""

    def __init__(self, search: HeaderSearch, read: Container[str]) -> None:
        """The files that were `read` have their stamps, and are not recorded."""
        self._search, self._read = search, read
        self._done: set[tuple[str, str, bool]] = set()
        self.found: set[str] = set()
        self.absent: set[str] = set()
        self.tested: set[str] = set()
        """The absent files that the project's own `__has_include` asked for."""

    def follow(self, spelling: str, home: str, is_exhaustive: bool) -> None:
        key = (spelling, home if spelling[0] == '"' else "", is_exhaustive)
        if key in self._done:
            return
        self._done.add(key)
        for path in self._search.candidates(spelling, home):
            if path in self._read:
                if not is_exhaustive:
                    return
            elif not os.access(path, os.F_OK):
                self.absent.add(path)
            elif not os.path.isdir(path):
                self.found.add(path)
                if not is_exhaustive:
                    return
