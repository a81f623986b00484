"""Remembers which system headers never mention `__has_include`, to spare reading them all."""

from __future__ import annotations

from collections.abc import Iterable

from ..cache.stamps import Stamp
from ..cache.store import Store
from ..source.file import Source
from ..source.trace import Trace

_MAX_KEPT = 8192


def with_tests(trace: Trace, evidence: Iterable[Stamp], store: Store) -> list[Source]:
    """The files that mention it. `evidence` has a stamp for each, taken before it is read here."""
    entry = store.path("header scan", trace.preprocessed.target, trace.encoding.codec)
    known = store.load(entry) or {}
    own = {each.source for each in trace.main.project_files()}
    states, learned, found = dict(evidence), {}, []
    for source in trace.sources.values():
        state = states[source.path]
        if known.get(source.path) == state:
            continue
        if "__has_include" in source.text:
            found.append(source)
        elif source not in own and isinstance(state, tuple):  # A status never comes back.
            learned[source.path] = state
    if learned:
        kept = [each for each in known.items() if each[0] not in learned]
        store.save(entry, [], dict([*kept, *learned.items()][-_MAX_KEPT:]))
    return found
