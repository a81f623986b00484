"""Finds the sites that depend on reflection, and words their errors."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from ..base.diagnostics import Diagnostic
from ..clang.findings import Direct, Note, Place
from ..clang.model import Named
from ..engine.disagreements import Reliance, names_in
from ..engine.reports import Reporter
from ..syntax.influence import Influence, declared_around, is_in_body, names_around
from ..syntax.lexer import one_line
from ..syntax.tokens import Tokens
from .code import Code
from .statements import statement_around

STAND_IN = "_R"
_CLASS_KEYS = ("struct", "class", "union")
_DEPENDS = (
    "cannot resolve this {}: it depends on {}, and libclang cannot evaluate reflection; "
    "write out the types that the call needs, or cast the function's name by hand"
)
_LONGEST_QUOTE = 60


class Use(NamedTuple):
    """`noun` is what a message calls the construct, ahead of its text."""

    noun: str
    part: range


class Dependence:
    """A site that has failed is blamed on any use that may bear on it.

    One that has a function is refused only where Clang may have gone on without a word: past a
    base class, or past a candidate whose declaration it cannot evaluate.
    """

    def __init__(self, code: Code, uses: Sequence[Use], unknown: Mapping[int, Use]) -> None:
        self._code, self._tokens = code, code.tokens
        self._uses = uses
        self._unknown = unknown

    def bearing_on(self, part: range) -> Use | None:
        return self._influence.within(*self._code.span(part))

    def amended(
        self, errors: list[Diagnostic], sites: Sequence[Reliance], reporter: Reporter
    ) -> list[Diagnostic]:
        places = {site.start: reporter.origins.location(site.start) for site in sites}
        named: dict[int, Diagnostic] = {}
        replaced: list[Diagnostic] = []
        for site in sites if self._uses else ():
            place = places[site.start]
            own = [e for e in errors if place in (e.location, *(n.location for n in e.notes))]
            has_failed = own or (errors and site.target is None)
            use = self._certain(site) or (self._possible(site, own) if has_failed else None)
            if use and site.start not in named:
                named[site.start] = self._error(site, use, own, reporter)
                replaced += own
        return [*(error for error in errors if error not in replaced), *named.values()]

    def _error(
        self, site: Reliance, use: Use, own: Sequence[Diagnostic], reporter: Reporter
    ) -> Diagnostic:
        start, end = self._code.span(use.part)
        quote = one_line(self._tokens.text[start:end])
        quote = "consteval { ... }" if quote.startswith("consteval") else quote
        quote = quote if len(quote) <= _LONGEST_QUOTE else f"{quote[:_LONGEST_QUOTE]}..."
        construct = f"{use.noun} '{quote}'"
        note = Note(f"{construct} is here", Place(start))
        error = reporter.error(site.start, _DEPENDS.format(site.what, construct), [note])
        # The site may be wrong in itself, so what Clang says of the user's own text is kept.
        noise = (f"'{STAND_IN}'", "'$'", "libclang")
        said = (e for e in own if not any(word in e.message for word in noise))
        return replace(error, notes=(*error.notes, *(replace(e, notes=()) for e in said)))

    def _certain(self, site: Reliance) -> Use | None:
        operand = range(self._tokens.index_at(site.start), self._tokens.index_at(site.end))
        direct = next((self._unknown[i] for i in operand if i in self._unknown), None)
        if site.target is None:
            direct = direct or next(self._in_callers(operand.start), None)
        return direct or _bearing(self._bases, site) or next(self._in_candidates(site), None)

    def _in_callers(self, site: int) -> Iterator[Use]:
        """The uses in the arguments of a template that holds a site, and was not instantiated."""
        tokens = self._tokens
        for name in (i for word in names_around(tokens, site) for i in tokens.find(word)):
            end = (tokens.word(name + 1) == "<" and tokens.after_angles(name + 1)) or name + 1
            end = tokens.after(end) if tokens.word(end) == "(" else end
            if statement_around(tokens, name):
                yield from (self._unknown[i] for i in range(name, end) if i in self._unknown)

    def _possible(self, site: Reliance, own: Sequence[Diagnostic]) -> Use | None:
        if use := _bearing(self._influence, site):
            return use
        # Clang may have dropped the site with the code around it, or may blame a use itself.
        if any("libclang" in each.message or STAND_IN in each.message for each in own):
            outline = self._code.expanded.outline
            around = outline.before(site.start).offset, outline.after(site.start).offset
            return self._influence.within(*around)
        return None

    @cached_property
    def _influence(self) -> Influence[Use]:
        influence = Influence[Use](self._tokens)
        for use in self._uses:
            for name, block in self._completed_by(use):
                influence.add_name(name, block)
        for use in self._uses:
            if self._block_around(use) is None:
                influence.add_token(use.part.start, use)
        return influence

    def _block_around(self, use: Use) -> int | None:
        """The keyword of the consteval block."""
        tokens, opener = self._tokens, use.part.start
        while (opener := tokens.parent(opener)) >= 0:
            if tokens.word(opener - 1) == "consteval" and tokens.word(opener - 2) in ";{}:":
                return opener - 1
        return None

    def _completed_by(self, use: Use) -> Iterator[tuple[str, Use]]:
        """The classes that a consteval block may define: those that are declared alone."""
        tokens = self._tokens
        if (keyword := self._block_around(use)) is not None:
            block = Use("the consteval block", range(keyword, tokens.after(keyword + 1)))
            for word in map(tokens.word, use.part):
                heads = (i for i in tokens.find(word) if tokens.word(i - 1) in _CLASS_KEYS)
                if any(tokens.word(i + 1) == ";" for i in heads):
                    yield word, block

    @cached_property
    def _bases(self) -> Influence[Use]:
        influence = Influence[Use](self._tokens)
        for index, use in self._unknown.items():
            if index == use.part.start and _is_in_base_clause(self._tokens, index):
                influence.add_token(index, use)
        return influence

    def _in_candidates(self, site: Reliance) -> Iterator[Use]:
        """The uses that bear on the head of a function with the callee's name."""
        tokens, target = self._tokens, site.target
        if not isinstance(target, Direct):
            return
        name = target.function.name.replace(" ", "")
        owners = (target.function.scope, target.object_class)
        classes = {None, *(each.name for each in owners if isinstance(each, Named))}
        for index in tokens.find("operator" if name.startswith("operator") else name):
            if is_in_body(tokens, index) or statement_around(tokens, index):
                continue
            found = (each for each in declared_around(tokens, index) if each.token == index)
            if any(
                each.is_function and each.name == name and each.owner in classes for each in found
            ):
                yield from self._in_head(index)

    def _in_head(self, name: int) -> Iterator[Use]:
        tokens = self._tokens
        rest = tokens.level(name, len(tokens))
        ends = (
            i for i in rest if tokens.word(i) in ("{", ";") and not _opens_requirements(tokens, i)
        )
        for index in range(tokens.declaration_start(name), next(ends, name)):
            word = tokens.word(index)
            if index in self._unknown:
                yield self._unknown[index]
            elif word in self._influence.names and word != tokens.word(name) and self._asks(index):
                yield self._influence.names[word]

    def _asks(self, index: int) -> bool:
        """Whether a name is there for a constant or a computed type, and not as a plain class."""
        tokens = self._tokens
        before, after = tokens.word(index - 1), tokens.word(index + 1)
        if before in (".", "->") or (before == "::" and tokens.word(index - 2) in (">", "std")):
            return False
        heads = {tokens.word(i - 1) for i in tokens.find(tokens.word(index))}
        if heads.isdisjoint(_CLASS_KEYS):
            return after in ("(", "<") or not heads.isdisjoint(("concept", "using", "bool", "auto"))
        end = (after == "<" and tokens.after_angles(index + 1)) or index + 1
        return tokens.word(end) == "::"


def _bearing(influence: Influence[Use], site: Reliance) -> Use | None:
    names = (name for name in names_in(site.key, site.target) if name in influence.names)
    return influence.within(site.start, site.end) or influence.names.get(next(names, ""))


def _opens_requirements(tokens: Tokens, brace: int) -> bool:
    before = tokens.partner(brace - 1) - 1 if tokens.word(brace - 1) == ")" else brace - 1
    return tokens.word(before) == "requires" and tokens.word(before - 1) in ("requires", "&&", "||")


def _is_in_base_clause(tokens: Tokens, index: int) -> bool:
    while tokens.word(tokens.parent(index)) in ("(", "["):
        index = tokens.parent(index)
    start = tokens.declaration_start(index)
    start = (tokens.word(start) == "template" and tokens.after_angles(start + 1)) or start
    return tokens.word(start) in _CLASS_KEYS and ":" in map(tokens.word, tokens.level(start, index))
