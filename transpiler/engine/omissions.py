"""The code that a probe can leave out, because it neither holds a site nor can instantiate one.

Most of a pass goes to the library templates that such code instantiates. Only statements in the
bodies of plain functions are left out, so every declaration at namespace scope stays.
"""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence

from ..source.expanded import Expanded
from ..syntax.outline import with_basic_letters
from ..syntax.reach import WORD, is_plain_function, names_that_lead_to
from ..syntax.statements import declared_by, statements
from ..syntax.tokens import Tokens
from ..syntax.words import find_words

Stretch = tuple[int, int]


def omissions(expanded: Expanded, keywords: Sequence[str]) -> list[Stretch]:
    """For a unit whose sites all start with one of the `keywords`."""
    text, extents = with_basic_letters(expanded.text), expanded.outline.declarations
    sites = [word.start() for word in find_words(expanded.text, "|".join(keywords))]
    first = expanded.leading_end(min(sites, default=0))  # What comes earlier is precompiled.
    later = extents[bisect_left(extents, first, key=lambda each: each.end) :]
    # A directive in a body may reach beyond it.
    bodies = [
        (each.start, each.body, each.end)
        for each in later
        if each.body and is_plain_function(text, each) and "\n#" not in text[each.body : each.end]
        if text[each.body] + text[each.end - 1] == "{}"
    ]
    names = names_that_lead_to(text, extents, sites) if bodies else None
    if names is None:
        return []
    names.update(keywords)
    words, found = re.compile(WORD).findall, list[Stretch]()
    for start, body, end in bodies:
        if not names.isdisjoint(words(text, start, body)):
            continue  # Its parameters and the members of its class may lead to a site.
        if names.isdisjoint(words(text, body, end)):
            found.append((body + 1, end - 1))
        else:
            found += ((body + a, body + b) for a, b in _idle(Tokens(text[body:end]), names))
    return [(start, end) for start, end in found if start < end]


def _idle(tokens: Tokens, names: set[str]) -> Iterator[Stretch]:
    """The statements that lead to no site, and declare nothing for one that does."""
    parts = statements(tokens) or []
    words = [{tokens.word(index) for index in each} for each in parts]
    declared = [declared_by(tokens, each) for each in parts]
    local: set[str] = set()
    is_needed = []
    for mentioned, own in zip(words, declared, strict=True):
        leads = not (names.isdisjoint(mentioned) and local.isdisjoint(mentioned))
        if leads and own is None:
            return
        is_needed.append(leads or own is None)
        local |= (own or set()) if leads else set()
    used: set[str] = set()
    for index in reversed(range(len(parts))):
        if is_needed[index] or not used.isdisjoint(declared[index] or ()):
            used |= words[index]
        else:
            yield tokens.span(parts[index].start, parts[index].stop)
