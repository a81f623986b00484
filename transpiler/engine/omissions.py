"""The code that a probe can leave out: no site rests on it, and it instantiates none.

Most of a pass goes to the library templates that such code instantiates. It is of two kinds:
statements in the bodies of plain functions, and declarations whose names no other code needs.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from ..base.results import NOT_INSTANTIATED, Resolution
from ..rewrite.plan import Plan
from ..source.excerpt import Stretch
from ..source.expanded import Expanded
from ..syntax.declarators import Declarator, only_declares_function, sole_declarator
from ..syntax.outline import Extent, with_basic_letters
from ..syntax.reach import KEYWORDS, WORD, injected_friends, is_plain_function, names_that_lead_to
from ..syntax.statements import declared_by, statements
from ..syntax.tokens import Tokens
from ..syntax.words import find_words

_CLASS_OR_LAMBDA = r"\b(?:struct|class|union)\b|<:|\]\s*(?:[({<]|->|\[\[|[a-z_])"


class Relevance(NamedTuple):
    """A declaration *leads* to a site if it holds one, or may instantiate one."""

    omitted: Sequence[Stretch] = ()
    # The part that no site can see, whatever it declares: whole bodies, and the end of the unit.
    unseen: Sequence[Stretch] = ()
    # The names of the omitted declarations at global scope.
    global_names: frozenset[str] = frozenset()
    # If all that lead are templates and classes of headers: those, and the ones that they rest on.
    shared: Sequence[Extent] = ()
    # Whether all that lead follow the headers, and give the headers' templates no way to them.
    is_sealed: bool = False

    def needs_caution(self, resolutions: Iterable[Resolution]) -> bool:
        """Only a choice that the compiler confirms may rest on our reading of declarations."""
        chosen = (each for each in resolutions if each.strategy != NOT_INSTANTIATED)
        return self.omitted != self.unseen and not all(each.confirmed for each in chosen)

    def may_hide_name_in(self, plan: Plan) -> bool:
        """An omitted function or variable may hide a C library's class that only the plan names."""
        if not self.global_names:
            return False
        names = re.findall(rf"(?<![\w>])::({WORD}+)(?!::)", " ".join(plan.generated_text()))
        return not self.global_names.isdisjoint(names)


def relevance(expanded: Expanded, keywords: Sequence[str], is_open: bool = False) -> Relevance:
    """For a unit whose sites all start with one of the `keywords`.

    It `is_open` if reflection, or a module that it imports, may use declarations that its own text
    never names. Then only statements are left out.
    """
    text, extents = with_basic_letters(expanded.text), expanded.outline.declarations
    sites = [word.start() for word in find_words(expanded.text, "|".join(keywords))]
    names = names_that_lead_to(text, extents, [*sites, *injected_friends(text, extents)])
    if names is None:
        return Relevance()
    unit = _Declarations(expanded, text, names.union(keywords))
    leading = [index for index in range(len(extents)) if unit.may_lead(index)]
    needed = set(range(len(extents))) if is_open else unit.needed_by([*leading, *unit.nameless])
    omitted, unseen, global_names = list[Stretch](), list[Stretch](), set[str]()
    last = max(needed, default=-1)
    for index, each in enumerate(extents):
        bodies = [gap for gap in unit.idle[index] if gap == ((each.body or 0) + 1, each.end - 1)]
        unseen += bodies if index <= last else [(each.start, each.end)]
        omitted += unit.idle[index] if index in needed else [(each.start, each.end)]
        if index not in needed and not any("namespace" in block for block in each.blocks):
            global_names |= unit.names_of(index)
    homes = (expanded.lines[expanded.index_at(extents[each].start)].inclusion for each in leading)
    is_shared = all(home.parent for home in homes) and all(map(unit.is_one_entity, leading))
    shared = sorted(unit.deciding(leading)) if is_shared else []
    is_sealed = not is_open and all(map(unit.is_sealed, leading))
    return Relevance(
        omitted, unseen, frozenset(global_names), [extents[i] for i in shared], is_sealed
    )


class _Declarations:
    """Those at namespace scope, by index. `names` lead to a site."""

    def __init__(self, expanded: Expanded, text: str, names: set[str]) -> None:
        self._outline, self._text, self._names = expanded.outline, text, names
        self._extents = extents = expanded.outline.declarations
        self._end_of_headers = expanded.end_of_headers
        self._find_words = re.compile(WORD).findall
        self.idle = [list(self._idle_statements(each)) for each in extents]
        self._words = list(map(self._words_outside, extents, self.idle))
        self._declarators = list(map(self._declarator, extents))
        # Those that code may use without a name, or whose names are not certain.
        self.nameless = [index for index, each in enumerate(self._declarators) if each is None]

    def names_of(self, index: int) -> frozenset[str]:
        declarator = self._declarators[index]
        return declarator.names | declarator.further_names if declarator else frozenset()

    def may_lead(self, index: int) -> bool:
        mentioned = self._words[index] & self._names
        extent, declarator = self._extents[index], self._declarators[index]
        if not mentioned or declarator is None:
            return bool(mentioned)
        # To name a complete class in a signature instantiates nothing, unlike to name its member.
        classes = mentioned - declarator.names
        qualifiers = re.findall(
            rf"(?<![\w\\])({WORD}+)\s*::", self._text[extent.start : extent.end]
        )
        return not (
            classes <= self._classes
            and mentioned.isdisjoint(qualifiers)
            and only_declares_function(self._text, extent, declarator, self._classes.__contains__)
        )

    def is_one_entity(self, index: int) -> bool:
        """Whether it is a template or a class that must mean the same in all units."""
        extent, declarator = self._extents[index], self._declarators[index]
        is_template = re.match(r"\s*template\s*<\s*[^\s>]", extent.head)
        is_internal = "static" in extent.head.split() or "namespace" in extent.blocks
        return bool(is_template or (declarator and declarator.kind == "class")) and not is_internal

    def is_sealed(self, index: int) -> bool:
        """Code that never names a function can reach it only through a type or a template."""
        extent, declarator = self._extents[index], self._declarators[index]
        if not declarator or extent.start < self._end_of_headers:
            return False
        is_argument = declarator.is_template and extent.body is None  # Of a template, that is.
        if is_argument or declarator.kind != "function or variable":
            return False
        code = self._text[extent.start : extent.end]
        code = re.sub(r"\Atemplate\s*<[^<>(){}=]*>", "", code)
        return len(declarator.names) == 1 and not re.search(_CLASS_OR_LAMBDA, code)

    def deciding(self, leading: Sequence[int]) -> set[int]:
        """With those that they need, and each nameless one that has a word in common with any."""
        found = self.needed_by(leading)
        while True:
            words = set().union(*(self._words[each] for each in found)) - KEYWORDS - {"std"}
            words.add("using")
            more = {each for each in self.nameless if not words.isdisjoint(self._words[each])}
            if more <= found:
                return found
            found = self.needed_by([*found, *more])

    def needed_by(self, first: Sequence[int]) -> set[int]:
        """With all whose names any of them mention, directly or not."""
        by_name, pending = dict(self._by_name), list(first)
        needed = set(pending)
        while pending:
            for name in by_name.keys() & self._words[pending.pop()]:
                found = set(by_name.pop(name)) - needed
                needed |= found
                pending += found
        return needed

    @cached_property
    def _by_name(self) -> dict[str, list[int]]:
        by_name: defaultdict[str, list[int]] = defaultdict(list)
        for index in range(len(self._extents)):
            for name in self.names_of(index):
                by_name[name].append(index)
        return by_name

    @cached_property
    def _classes(self) -> set[str]:
        """The names that stand for a class that is no template, and for nothing else."""
        classes, others = set[str](), set[str]()
        for each in filter(None, self._declarators):
            is_plain = each.kind == "class" and not each.is_template and len(each.names) == 1
            (classes if is_plain else others).update(each.names)
        return classes - others

    def _declarator(self, extent: Extent) -> Declarator | None:
        """A directive in a declaration may reach beyond it, and one ahead of it may apply to it."""
        is_alone = self._outline.before(extent.start).offset == extent.start
        if is_alone and self._text.find("\n#", extent.start, extent.end) < 0:
            return sole_declarator(self._text, extent)
        return None

    def _words_outside(self, extent: Extent, gaps: Sequence[Stretch]) -> set[str]:
        edges = [extent.start, *(edge for gap in gaps for edge in gap), extent.end]
        spans = zip(edges[::2], edges[1::2], strict=True)
        return set().union(*(self._find_words(self._text, *span) for span in spans))

    def _idle_statements(self, extent: Extent) -> Iterator[Stretch]:
        text, (start, end, _, _, body) = self._text, extent
        if not (body and is_plain_function(text, extent) and text[body] + text[end - 1] == "{}"):
            return
        # Its parameters and the members of its class may lead to a site.
        if text.find("\n#", body, end) >= 0 or self._mentions(start, body):
            return
        if self._mentions(body, end):
            yield from ((body + a, body + b) for a, b in _idle(Tokens(text[body:end]), self._names))
        elif body + 1 < end - 1:
            yield body + 1, end - 1

    def _mentions(self, start: int, end: int) -> bool:
        return not self._names.isdisjoint(self._find_words(self._text, start, end))


def _idle(tokens: Tokens, names: set[str]) -> list[Stretch]:
    """The statements that lead to no site, and declare nothing for one that does."""
    parts = statements(tokens) or []
    words = [{tokens.word(index) for index in each} for each in parts]
    declared = [declared_by(tokens, each) for each in parts]
    local: set[str] = set()
    is_needed = []
    for mentioned, own in zip(words, declared, strict=True):
        leads = not (names.isdisjoint(mentioned) and local.isdisjoint(mentioned))
        if leads and own is None:
            return []
        is_needed.append(leads or own is None)
        local |= (own or set()) if leads else set()
    used: set[str] = set()
    found = []
    for index in reversed(range(len(parts))):
        if is_needed[index] or not used.isdisjoint(declared[index] or ()):
            used |= words[index]
        else:
            found.append(tokens.span(parts[index].start, parts[index].stop))
    return found[::-1]
