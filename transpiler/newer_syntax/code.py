"""The tokens of a unit as the rules see them: where the sites are, and what is masked."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import cached_property

from ..rewrite.plan import Copy, Keep, Piece
from ..source.expanded import Expanded
from ..syntax.influence import names_around
from ..syntax.reach import names_that_lead_to

# A statement that does nothing, and that no constant expression can get past.
OPAQUE_STATEMENT = 'asm("");'


class Code:
    """A `range` is one of indices of tokens."""

    def __init__(
        self, expanded: Expanded, keywords: Sequence[str], has_extensions: bool, is_open: bool
    ) -> None:
        # The use of an extension has no keyword, so any code may hold a site.
        self._has_extensions = has_extensions
        self._is_open = is_open
        self.expanded = expanded
        self.tokens = expanded.tokens
        self._sites = sorted(index for word in keywords for index in self.tokens.find(word))
        self._masked: set[int] = set()
        self._stand_ins: dict[int, str] = {}

    def find(self, word: str) -> Iterator[int]:
        return (index for index in self.tokens.find(word) if index not in self._masked)

    def sites_in(self, part: range) -> list[int]:
        first, stop = (bisect_left(self._sites, each) for each in (part.start, part.stop))
        return self._sites[first:stop]

    def may_reach_site(self, part: range) -> bool:
        """Whether the code holds a site, or is the user's own and may instantiate one."""
        if self._has_extensions or self.sites_in(part):
            return True
        line = self.expanded.lines[self.expanded.index_at(self.tokens[part.start].start)]
        return not line.inclusion.is_system and (self._is_open or self._leading_names != set())

    def names_way_to_site(self, part: range) -> bool:
        """Whether the code holds a site, or mentions a name that is known to lead to one."""
        if self._has_extensions or self.sites_in(part):
            return True
        return not self._known_leading_names.isdisjoint(map(self.tokens.word, part))

    @cached_property
    def _known_leading_names(self) -> set[str]:
        if self._leading_names is not None:
            return self._leading_names
        return {name for site in self._sites for name in names_around(self.tokens, site)}

    @cached_property
    def _leading_names(self) -> set[str] | None:
        offsets = (self.tokens[index].start for index in self._sites)
        return names_that_lead_to(self.expanded.text, self.expanded.outline.declarations, offsets)

    def span(self, part: range) -> tuple[int, int]:
        return self.tokens.span(part.start, part.stop)

    def keep(self, part: range) -> Keep:
        return Keep(*self.span(part))

    def copy(self, part: range) -> Copy:
        return Copy(*self.span(part))

    def repeat(self, part: range) -> list[Piece]:
        """A copy that may start a declaration, and so must leave out what is put ahead of that."""
        if not part:
            return []
        first = self.tokens[part.start]
        return [self.expanded.masked[first.start : first.end], Copy(first.end, self.span(part)[1])]

    def inside(self, opener: int) -> range:
        return range(opener + 1, self.tokens.partner(opener))

    def mask(self, part: range, stand_in: str = "") -> bool:
        """Blanks the tokens, and puts a text at their start. False if that has no room."""
        start, end = self.span(part)
        if (
            end - start < len(stand_in)
            or "\n#" in self.expanded.text[start : start + len(stand_in)]
        ):
            return False
        for index in part:
            self._masked.add(index)
            self._stand_ins.pop(index, None)
        self._stand_ins[part.start] = stand_in
        return True

    def is_masked(self, index: int) -> bool:
        return index in self._masked

    def masked_text(self) -> str:
        text = bytearray(self.expanded.text, "latin-1")
        for token in map(self.tokens.__getitem__, self._masked):
            text[token.start : token.end] = b" " * (token.end - token.start)
        for index, stand_in in self._stand_ins.items():
            start = self.tokens[index].start
            text[start : start + len(stand_in)] = stand_in.encode()
        return text.decode("latin-1")
