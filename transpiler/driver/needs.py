"""Which features a unit needs. The text is only lexed, so a unit that needs none costs little."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING

from ..features import suspicion
from ..features.registry import OVERLOAD_SETS, REPLACEMENT_FUNCTIONS, UNIFIED_CALL
from ..source.expanded import Expanded
from ..source.libraries import belongs_to_toolchain, library_headers
from ..source.trace import Inclusion, Trace
from ..syntax.words import find_sites, find_words

if TYPE_CHECKING:
    from ..engine.fixed_point import Feature
    from ..engine.goals import Unit
    from .disabled import Extension

    Maker = Callable[[Unit], Extension]

_OLDER_KEYWORD = "__builtin_calltarget"


def headers_to_open(trace: Trace, enable: frozenset[str]) -> set[Inclusion]:
    """The system headers that hold new syntax."""
    keywords = "declcall" + (f"|{_OLDER_KEYWORD}" if REPLACEMENT_FUNCTIONS in enable else "")
    wanted = set(trace.mentions(rf"(?:{keywords})\s*\(" if enable else r"declcall\s*\("))
    pending = list(trace.main.children) if enable else []
    for header in pending:
        if not (header.is_system and belongs_to_toolchain(header.source.path)):
            pending += header.children
            if header.is_system and _uses_an_extension(trace.own_text(header), header, enable):
                wanted.add(header)
    return wanted


def _uses_an_extension(text: str, header: Inclusion, enable: frozenset[str]) -> bool:
    """A false alarm would give libclang a header as GCC expands it, so this looks closely."""
    if _new_syntax_in(text, enable - {OVERLOAD_SETS}):
        return True
    is_read = OVERLOAD_SETS in enable and not header.source.path.startswith("/usr/")
    return is_read and suspicion.bare_names_in([text])


def _new_syntax_in(text: str, names: Iterable[str]) -> frozenset[str]:
    """Of the two extensions whose tokens give them away. A file is lexed only on suspicion."""
    suspected = suspicion.extensions_in(text, names)
    if not suspected:
        return suspected
    from ..features.replacement.syntax import find_replacements
    from ..features.unified_call.syntax import find_dots
    from ..syntax.tokens import Tokens

    tokens = Tokens(text)
    finds = {
        REPLACEMENT_FUNCTIONS: find_replacements(tokens),
        UNIFIED_CALL: (dot for dot in find_dots(tokens) if dot.is_certain),
    }
    return frozenset(name for name in suspected if any(finds[name]))


def _used_without_the_flag(expanded: Expanded, enable: frozenset[str]) -> set[str]:
    texts, names = expanded.code_by_file(), {REPLACEMENT_FUNCTIONS, UNIFIED_CALL} - enable
    found = {name for text in texts for name in _new_syntax_in(text, names)}
    if OVERLOAD_SETS not in enable and suspicion.bare_names_in(texts):
        found.add(OVERLOAD_SETS)
    return found


def expand(trace: Trace, enable: frozenset[str]) -> tuple[Expanded, Needs]:
    """Libraries are opened only if libclang will have to read them."""
    wanted = headers_to_open(trace, enable)
    expanded = Expanded(trace, wanted)
    names = enable | _used_without_the_flag(expanded, enable)
    needs = Needs(expanded, enable, names)
    is_parsed = needs.sites or enable & needs.extensions.keys()
    if is_parsed and (libraries := set(library_headers(trace.main)) - expanded.opened):
        expanded = Expanded(trace, wanted | libraries)
        needs = Needs(expanded, enable, names)
    return expanded, needs


class Needs:
    def __init__(self, expanded: Expanded, enable: frozenset[str], names: frozenset[str]) -> None:
        """`names` are the extensions to look for, whether they are enabled or not."""
        self._expanded = expanded
        self._enable = enable
        keywords = "declcall" + (f"|{_OLDER_KEYWORD}" if REPLACEMENT_FUNCTIONS in enable else "")
        self.sites = list(find_sites(expanded.text, keywords))
        older = () if REPLACEMENT_FUNCTIONS in enable else find_words(expanded.text, _OLDER_KEYWORD)
        self.older_keyword = next((word.start() for word in older), None)
        self.extensions = dict(self._extensions(names))

    def _extensions(self, names: frozenset[str]) -> Iterator[tuple[str, Maker]]:
        """Of two features that rewrite the same tokens, the earlier is the outer one."""
        if UNIFIED_CALL in names:
            from ..features.unified_call.syntax import find_dots

            if dots := list(find_dots(self._expanded.tokens)):

                def unified_calls(unit: Unit) -> Extension:
                    from ..features.unified_call.lowering import UnifiedCalls

                    return UnifiedCalls(unit, dots)

                yield UNIFIED_CALL, unified_calls
        if REPLACEMENT_FUNCTIONS in names:
            from ..features.replacement.syntax import find_replacements

            if heads := list(find_replacements(self._expanded.tokens)):

                def replacements(unit: Unit) -> Extension:
                    from ..features.replacement.lowering import Replacements

                    return Replacements(unit, heads)

                yield REPLACEMENT_FUNCTIONS, replacements
        if OVERLOAD_SETS in names:

            def overload_sets(unit: Unit) -> Extension:
                from ..features.overload_sets.lowering import OverloadSets

                return OverloadSets(unit)

            yield OVERLOAD_SETS, overload_sets

    def features(self, unit: Unit) -> list[Feature]:
        """Those that are not enabled come first: their errors explain all others."""
        from ..features.declcall.lowering import Declcall

        made: list[Feature] = []
        for name, make in self.extensions.items():
            if name in self._enable:
                made.append(make(unit))
            else:
                from .disabled import disabled

                made.insert(0, disabled(name, make(unit)))
        return [*made, Declcall(unit, self.sites)]
