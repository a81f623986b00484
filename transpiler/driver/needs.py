"""Which features a unit needs, and which of its headers must be opened for them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from ..engine.omissions import Relevance, relevance
from ..features.feature import Feature
from ..features.registry import CORE, EXTENSIONS
from ..modules.module_map import ModuleMap
from ..newer_syntax import suspected
from ..source.expanded import Expanded
from ..source.libraries import belongs_to_toolchain, library_headers
from ..source.standard import CXX20, standard_of
from ..source.trace import Inclusion, Trace
from ..syntax.words import find_words

if TYPE_CHECKING:
    from ..features.feature import Starter
    from ..toolchain.compiler import Toolchain


class Need(NamedTuple):
    feature: Feature
    start: Starter
    is_enabled: bool


class Needs:
    def __init__(self, expanded: Expanded, keywords: tuple[str, ...], found: list[Need]) -> None:
        """`keywords` are the spellings of `declcall` that are enabled."""
        self.expanded, self.keywords, self.found = expanded, keywords, found

    @cached_property
    def keyword_offsets(self) -> list[int]:
        return [word.start() for word in find_words(self.expanded.text, "|".join(self.keywords))]

    @cached_property
    def newer_syntax(self) -> list[str]:
        return suspected(self.expanded)

    @cached_property
    def relevance(self) -> Relevance:
        if self.has_extensions:  # The use of one has no keyword, and may be anywhere.
            return Relevance()
        is_open = bool(self.newer_syntax) or self.expanded.modules.start is not None
        return relevance(self.expanded, self.keywords, is_open)

    @property
    def has_sites(self) -> bool:
        return any(need.is_enabled for need in self.found)

    @property
    def has_extensions(self) -> bool:
        return any(need.feature is not CORE for need in self.found)


def find_needs(trace: Trace, enable: frozenset[str], is_parsed: bool = False) -> Needs:
    """Libraries are opened only if libclang must read them: for a site, or if it `is_parsed`."""
    enabled = [each for each in EXTENSIONS if each.name in enable]
    keywords = tuple(word for each in (CORE, *enabled) for word in each.keywords)
    wanted = {*trace.mentions(rf"(?:{'|'.join(keywords)})\s*\("), *_users(trace, enabled)}
    expanded = Expanded(trace, wanted)
    files = expanded.code_by_file()
    # The probe of an extension is not C++17, so a false alarm there would cost more than time.
    may_suspect = standard_of(trace) >= CXX20
    sought = [e for e in EXTENSIONS if e in enabled or (may_suspect and e.is_used(files))]

    def search(text: Expanded) -> Needs:
        starters = ((each, each.find(text, keywords)) for each in (*sought, CORE))
        found = [Need(f, start, f is CORE or f in enabled) for f, start in starters if start]
        return Needs(text, keywords, found)

    needs = search(expanded)
    is_parsed |= needs.has_sites
    if is_parsed and (libraries := set(library_headers(trace.main)) - expanded.opened):
        return search(Expanded(trace, wanted | libraries))
    return needs


def has_open_modules(toolchain: Toolchain) -> bool:
    """Whether a module in reach of the command has sites that its importers must answer."""
    return bool(ModuleMap(toolchain.module_flags, toolchain.cwd).open_files())


def has_open_imports(toolchain: Toolchain, expanded: Expanded) -> bool:
    return has_open_modules(toolchain) and bool(expanded.modules.imports)


def _users(trace: Trace, enabled: Sequence[Feature]) -> Iterator[Inclusion]:
    """The system headers that use one of the extensions."""
    pending = list(trace.main.children) if enabled else []
    for header in pending:
        path = header.source.path
        if not (header.is_system and belongs_to_toolchain(path)):
            pending += header.children
            text = trace.own_text(header) if header.is_system else ""
            if any(each.is_used_in_library(text, path) for each in enabled):
                yield header
