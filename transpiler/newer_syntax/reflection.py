"""Reflection, which libclang cannot evaluate: `^^x`, `[: x :]` and `std::meta`.

A statement that uses it is masked, and so are those that use what it declares. Where the code
around a use must stay, an undeclared name stands for it, and Clang gives up on no more than that.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..base.diagnostics import Diagnostic
from ..engine.disagreements import Reliance
from ..engine.reports import Reporter
from ..engine.unit import Unit
from ..syntax.tokens import TYPE_KEYWORDS
from .code import OPAQUE_STATEMENT, Code
from .expansion_statements import expansion_at
from .functions import function_around, has_deduced_result
from .reflection_errors import STAND_IN, Dependence, Use
from .rule import Rule
from .statements import declarators, own_tokens, statement_around

_OF_A_TYPE = TYPE_KEYWORDS | {"typename", "struct", "class", "enum", "union", "template"}
_MAKES_A_CONSTANT_OR_A_TYPE = {"const", "constexpr", "auto", "using", "typedef", "&", "&&", "["}


class Reflection(Rule):
    def __init__(self, code: Code) -> None:
        super().__init__(code)
        self._uses = [use for use in self._found() if not code.is_masked(use.part.start)]
        self._uses.sort(key=lambda use: use.part.start)
        # The tokens for which `STAND_IN` stands in the probe, each with the use that it comes from.
        self._unknown: dict[int, Use] = {}
        self._dependence = Dependence(code, self._uses, self._unknown)
        pending = [*((use.part, use) for use in self._uses), *self._reflected_ranges()]
        for part, use in pending:
            if not code.is_masked(part.start):
                pending += ((range(i, i + 1), use) for i in self._hide(part, use))

    def _reflected_ranges(self) -> Iterator[tuple[range, Use]]:
        """The constant ranges of expansion statements that get their elements from reflection."""
        tokens = self.tokens
        for keyword in self.code.find("template") if self._uses else ():
            each = expansion_at(tokens, keyword)
            if each and "constexpr" in map(tokens.word, each.declaration):
                use = self._dependence.bearing_on(each.initializer)
                if use and tokens.word(each.initializer.start) != "{":
                    yield each.initializer, use

    def _found(self) -> Iterator[Use]:
        tokens, text = self.tokens, self.tokens.text
        for index in self.code.find("^"):
            if text.startswith("^^", tokens[index].start):
                yield Use("the reflection", range(index, self._end_of_operand(index + 2)))
        for index in filter(self._opens_splice, self.code.find("[")):
            first = index - (tokens.word(index - 1) in ("typename", "template"))
            yield Use("the splice", range(first, tokens.after(index)))
        for index in self.code.find("meta"):
            if [tokens.word(index + i) for i in (-2, -1, 1)] == ["std", "::", "::"]:
                first = tokens.name_start(index)
                yield Use("the reflection library's", range(first, index + 3))

    def _opens_splice(self, index: int) -> bool:
        tokens = self.tokens
        closer = tokens[tokens.partner(index)].start
        return tokens.text.startswith("[:", tokens[index].start) and tokens.text[closer - 1] == ":"

    def _end_of_operand(self, index: int) -> int:
        tokens, needs_name = self.tokens, True
        while True:
            word = tokens.word(index)
            is_last = tokens.word(index + 1) in (")", ",", ";", ":", ">", "}", "*", "==", "!=")
            if word == "::" or word in _OF_A_TYPE or (word in ("*", "&", "&&") and is_last):
                needs_name, index = True, index + 1
            elif needs_name and (word == "decltype" or self._opens_splice(index)):
                needs_name, index = False, tokens.after(index + (word == "decltype"))
            elif needs_name and tokens.is_name(index):
                angles = tokens.word(index + 1) == "<" and tokens.after_angles(index + 1)
                needs_name, index = False, angles or index + 1
            else:
                return index

    def _hide(self, part: range, use: Use) -> Iterator[int]:
        """Gives the uses of the local names that libclang no longer has."""
        code, tokens = self.code, self.tokens
        statement = statement_around(tokens, part.start)
        if statement and not self._must_stay(statement):
            names = declarators(tokens, statement)
            if self._masks_initializer(statement, names, part):
                return
            if code.mask(statement, OPAQUE_STATEMENT) or (names and code.mask(statement, ";")):
                end = tokens.partner(tokens.parent(statement.start))
                yield from self._mentions(names, range(statement.stop, end))
                return
        for keyword in reversed(tokens.find("template") if statement else ()):
            each = expansion_at(tokens, keyword) if keyword < part.start else None
            if each and part.start < each.body.start:
                # The body is read once, without the variable.
                head = range(keyword, each.body.start)
                if not code.sites_in(head) and code.mask(head, "for(;;)"):
                    names = declarators(tokens, range(each.declaration.start, head.stop))
                    setup = declarators(tokens, each.setup)
                    yield from self._mentions([*names, *setup], each.body)
                    return
        self._unknown.update(dict.fromkeys(part, use))
        if not code.sites_in(part) and not code.mask(part, STAND_IN):
            code.mask(part, "$")

    def _must_stay(self, statement: range) -> bool:
        if self.code.names_way_to_site(statement):
            return True
        if "return" not in map(self.tokens.word, own_tokens(self.tokens, statement)):
            return False
        function = function_around(self.tokens, statement.start)
        return function is None or has_deduced_result(self.tokens, function)

    def _masks_initializer(self, statement: range, names: Sequence[int], part: range) -> bool:
        """A variable that is no constant, and has its type written out, needs no value."""
        if len(names) != 1 or part.start < names[0]:
            return False
        head = {*map(self.tokens.word, range(statement.start, names[0] + 2))}
        if head & _MAKES_A_CONSTANT_OR_A_TYPE:
            return False
        initializer = range(names[0] + 1, statement.stop - 1)
        return self.code.mask(initializer, f";{OPAQUE_STATEMENT[:-1]}")

    def _mentions(self, names: Sequence[int], scope: range) -> Iterator[int]:
        tokens = self.tokens
        for index in (i for name in names for i in tokens.find(tokens.word(name)) if i in scope):
            if tokens.word(index - 1) not in (".", "->", "::"):
                yield index

    def start(self, unit: Unit) -> None:
        if self._uses:
            where = unit.outside.where(self.tokens[self._uses[0].part.start].start)
            unit.unseen_because = f"; it cannot follow reflection, as at {where}"

    def amended(
        self, errors: list[Diagnostic], sites: Sequence[Reliance], reporter: Reporter
    ) -> list[Diagnostic]:
        return self._dependence.amended(errors, sites, reporter)
